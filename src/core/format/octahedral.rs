//! A direction as two numbers in [-1, 1]: its place on an octahedron whose lower half is folded out.
//!
//! The SIMD kernel does the same float32 operations in the same order, so the bytes agree.

/// Within these, |x| + |y| + |z| has neither overflowed nor lost precision in float32.
pub const LEAST_SUM: f32 = 1e-30;
pub const MOST_SUM: f32 = 1e30;

/// -1 or 1. Negative zero counts as positive, so that equal directions get equal bytes.
pub fn sign(value: f32) -> f32 {
    if value < 0.0 { -1.0 } else { 1.0 }
}

/// Scaled so that its largest component is ±1. `None` if it is zero or not finite.
fn scaled(direction: [f64; 3]) -> Option<[f64; 3]> {
    let [x, y, z] = direction;
    let larger = |a: f64, b: f64| if a > b { a } else { b };
    let largest = larger(larger(x.abs(), y.abs()), z.abs());
    let scaled = [x / largest, y / largest, z / largest];
    (scaled[0] + scaled[1] + scaled[2]).is_finite().then_some(scaled)
}

pub fn unit(direction: [f64; 3]) -> Option<[f64; 3]> {
    let [x, y, z] = scaled(direction)?;
    let length = (x * x + y * y + z * z).sqrt();
    Some([x / length, y / length, z / length])
}

/// `None` if the direction is zero or not finite.
pub fn encode(direction: [f64; 3]) -> Option<[f32; 2]> {
    let [x, y, z] = [direction[0] as f32, direction[1] as f32, direction[2] as f32];
    let sum = x.abs() + y.abs() + z.abs();
    if !(LEAST_SUM..=MOST_SUM).contains(&sum) {
        return encode(scaled(direction)?);
    }
    let (u, v) = (x / sum, y / sum);
    Some(if z < 0.0 { [(1.0 - v.abs()) * sign(x), (1.0 - u.abs()) * sign(y)] } else { [u, v] })
}

/// A unit vector.
pub fn decode(u: f64, v: f64) -> [f64; 3] {
    let z = 1.0 - u.abs() - v.abs();
    let unfold = |value: f64| if z < 0.0 { value + z.copysign(-value) } else { value };
    let (x, y) = (unfold(u), unfold(v));
    let length = (x * x + y * y + z * z).sqrt();
    [x / length, y / length, z / length]
}

#[test]
fn poles_and_seams_come_back_exactly() {
    for axis in 0..6 {
        let mut direction = [-0.0; 3];
        direction[axis % 3] = if axis < 3 { 1.0 } else { -1.0 };
        for length in [1.0, 1e-300, 1e300] {
            let [u, v] = encode(direction.map(|part| part * length)).unwrap();
            assert_eq!(decode(u.into(), v.into()), direction);
        }
    }
    for bad in [[0.0; 3], [f64::NAN, 1.0, 0.0], [1.0, 0.0, f64::NAN], [f64::INFINITY, 0.0, 0.0]] {
        assert_eq!(encode(bad), None);
    }
}
