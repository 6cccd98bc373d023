use crate::js::triangulate;
use std::f64::consts::TAU;

fn signed_area(points: &[[f64; 2]]) -> f64 {
    let next = points.iter().cycle().skip(1);
    points.iter().zip(next).map(|(a, b)| a[0] * b[1] - a[1] * b[0]).sum::<f64>() / 2.0
}

#[test]
fn triangles_cover_just_the_face_with_its_winding_in_any_plane() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..2000 {
        let (count, turn) = (random.u32(4..40), if random.bool() { TAU } else { -TAU });
        let point = |at: u32| {
            let (angle, radius) = (turn * f64::from(at) / f64::from(count), 0.1 + random.f64());
            [radius * angle.cos(), radius * angle.sin()]
        };
        let flat: Vec<_> = (0..count).map(point).collect();
        let (axis, slant) = (random.usize(..3), random.f64() * 4.0 - 2.0);
        let placed = |[x, y]: &[f64; 2]| {
            let mut point = [x + 432_000.0, *y, x * slant];
            point.rotate_left(axis);
            point
        };
        let triangles = triangulate(&flat.iter().flat_map(placed).collect::<Vec<_>>(), &[count]);
        let area_of = |triangle: &[u32; 3]| {
            signed_area(&triangle.map(|corner| flat[corner as usize])) / signed_area(&flat)
        };
        let shares: Vec<_> = triangles.as_chunks().0.iter().map(area_of).collect();
        assert!(shares.iter().all(|share| *share > -1e-4), "{flat:?}");
        assert!((shares.iter().sum::<f64>() - 1.0).abs() < 1e-6, "{flat:?}");
    }
}

#[test]
fn a_face_keeps_its_fan_if_it_is_convex_or_warped_or_has_no_area() {
    let with_straight_edge = [0., 0., 0., 1., 1e-9, 0., 2., 0., 0., 2., 2., 0., 0., 2., 0.];
    let warped = [-1., 0., 1., 1., 0., 1., 1., 0., -1., -1., 0., -1., 0., 1., -1.];
    for positions in [with_straight_edge, warped, [0.0; 15], [f64::NAN; 15]] {
        assert_eq!(triangulate(&positions, &[5]), [0, 1, 2, 0, 2, 3, 0, 3, 4]);
    }
}
