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
        let triangles = triangulate(&flat.iter().flat_map(placed).collect::<Vec<_>>(), &[count]).unwrap();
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
        assert_eq!(triangulate(&positions, &[5]).unwrap(), [0, 1, 2, 0, 2, 3, 0, 3, 4]);
    }
}

#[test]
fn every_edge_of_every_face_survives() {
    let mut random = fastrand::Rng::with_seed(5);
    for round in 0..30_000 {
        let count = random.u32(4..if round % 10 == 0 { 120 } else { 9 });
        let twist = [0.0, 1e-9, 0.02, 0.2][round % 4];
        // A coarse grid makes corners that meet, or lie in a line. A tiny width makes a sliver.
        let steps = random.choice([3.0, 8.0, 1e9]).unwrap();
        let width = random.choice([1.0, 0.1, 1e-7]).unwrap();
        let mut number = |scale: f64| (random.f64() * steps).floor() / steps * scale;
        let positions: Vec<_> =
            (0..count).flat_map(|_| [1.0, width, twist * width].map(&mut number)).collect();
        let triangles = triangulate(&positions, &[count]).unwrap();
        assert_eq!(triangles.len() as u32, (count - 2) * 3, "{positions:?}");
        // Each inner edge is there once in each direction, so that only the face's own edges are left.
        let mut edges = std::collections::BTreeSet::new();
        for &[a, b, c] in triangles.as_chunks().0 {
            for (from, to) in [(a, b), (b, c), (c, a)] {
                assert!(edges.remove(&(to, from)) || edges.insert((from, to)), "{positions:?}");
            }
        }
        assert!(edges.into_iter().eq((0..count).map(|from| (from, (from + 1) % count))), "{positions:?}");
    }
}

#[test]
fn only_a_concave_face_has_a_limit_on_its_corners() {
    let outline = |dent: f64| -> Vec<f64> {
        let corner = |at: u32| {
            let angle = TAU * f64::from(at) / 40_000.0;
            let radius = 1.0 - dent * f64::from(at % 2);
            [radius * angle.cos(), radius * angle.sin(), 0.0]
        };
        (0..40_000).flat_map(corner).collect()
    };
    assert!(triangulate(&outline(0.0), &[40_000]).is_ok());
    assert!(triangulate(&outline(0.5), &[40_000]).unwrap_err().contains("the limit is 30000"));
}
