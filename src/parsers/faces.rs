//! Faces with any number of corners, and the triangles that cover them.

use earcut::Earcut;

type Point = [f64; 3];

/// The share of a face's area by which a triangle of its fan may face backwards. Rounding does that to a
/// corner on a straight edge.
const TOLERANCE: f64 = 1e-5;

/// The thickness, as a share of its width, from which a face is too warped to have an inside of its own.
const WARPED: f64 = 0.25;

#[derive(Default)]
pub struct Faces {
    /// The vertex at each corner, face after face.
    pub corners: Vec<u32>,
    /// The corners of each face that has more than three.
    polygons: Vec<std::ops::Range<u32>>,
    face_start: usize,
}

/// Twice the area of the triangle from the origin to `a` and `b`, along its normal.
fn cross(a: Point, b: Point) -> Point {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// The normal of a face that its fan would not cover rightly. Its first corner is at the origin.
fn normal_if_concave(points: &[Point]) -> Option<Point> {
    let fan = || points[1..].windows(2).map(|pair| cross(pair[0], pair[1]));
    let normal = fan().fold([0.0; 3], |sum, area| [0, 1, 2].map(|axis| sum[axis] + area[axis]));
    let least = -TOLERANCE * dot(normal, normal);
    (fan().any(|item| dot(item, normal) < least) && !is_warped(points, normal)).then_some(normal)
}

fn is_warped(points: &[Point], normal: Point) -> bool {
    let most = |of: &dyn Fn(Point) -> f64| points.iter().copied().map(of).fold(0.0, f64::max);
    let thickness =
        (most(&|point| dot(point, normal)) + most(&|point| -dot(point, normal))) / dot(normal, normal).sqrt();
    thickness > WARPED * most(&|point| dot(point, point)).sqrt()
}

/// Triangles that are wound as the face is. There are none if it has no area.
fn cut_ears(points: &[Point], normal: Point) -> Vec<u32> {
    let steepest = (0..3).max_by(|a, b| normal[*a].abs().total_cmp(&normal[*b].abs())).unwrap_or(2);
    let flat = points.iter().map(|point| [point[(steepest + 1) % 3], point[(steepest + 2) % 3]]);
    let mut triangles: Vec<u32> = Vec::new();
    Earcut::new().earcut(flat, &[], &mut triangles);
    for triangle in triangles.as_chunks_mut::<3>().0 {
        let [a, b, c] = triangle.map(|corner| points[corner as usize]);
        if cross(between(a, b), between(a, c))[steepest] * normal[steepest] < 0.0 {
            triangle.swap(1, 2);
        }
    }
    triangles
}

fn between(from: Point, to: Point) -> Point {
    [0, 1, 2].map(|axis| to[axis] - from[axis])
}

impl Faces {
    /// Ends the face whose corners were pushed. One with fewer than three is dropped, and gives false.
    pub fn end_face(&mut self) -> bool {
        let count = self.corners.len() - self.face_start;
        if count < 3 {
            self.corners.truncate(self.face_start);
        } else if count > 3 {
            self.polygons.push(self.face_start as u32..self.corners.len() as u32);
        }
        self.face_start = self.corners.len();
        count >= 3
    }

    /// Three places in `corners` for each triangle. A face keeps its fan wherever that covers just the face.
    pub fn triangle_corners(&self, position_of: impl Fn(u32) -> Point) -> Vec<u32> {
        let (mut triangles, mut points, mut done) = (Vec::with_capacity(self.corners.len()), Vec::new(), 0);
        for polygon in &self.polygons {
            triangles.extend(done..polygon.start);
            let point_at = |corner: u32| position_of(self.corners[corner as usize]);
            let origin = point_at(polygon.start);
            points.clear();
            points.extend(polygon.clone().map(|corner| between(origin, point_at(corner))));
            match normal_if_concave(&points).map(|normal| cut_ears(&points, normal)) {
                Some(ears) if !ears.is_empty() => {
                    triangles.extend(ears.iter().map(|ear| polygon.start + ear))
                }
                _ => triangles.extend(
                    (polygon.start + 2..polygon.end).flat_map(|last| [polygon.start, last - 1, last]),
                ),
            }
            done = polygon.end;
        }
        triangles.extend(done..self.corners.len() as u32);
        triangles
    }

    /// Three vertices for each triangle.
    pub fn into_triangles(self, position_of: impl Fn(u32) -> Point) -> Vec<u32> {
        if self.polygons.is_empty() {
            return self.corners;
        }
        let mut triangles = self.triangle_corners(position_of);
        triangles.iter_mut().for_each(|corner| *corner = self.corners[*corner as usize]);
        triangles
    }
}
