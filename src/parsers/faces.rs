//! Faces with any number of corners, and the triangles that cover them.

use crate::Result;
use earcut::Earcut;

type Point = [f64; 3];

/// The share of a face's area by which a triangle of its fan may face backwards. Rounding does that to a
/// corner on a straight edge.
const TOLERANCE: f64 = 1e-5;

/// The thickness, as a share of its width, from which a face is too warped to have an inside of its own.
const WARPED: f64 = 0.25;

/// Cutting ears takes quadratic time at worst, as for a spiral. A convex face has no limit.
const MAX_CONCAVE_CORNERS: usize = 30_000;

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

/// The unit normal of a triangle whose corners run anticlockwise. `None` if it has no area.
pub fn normal_of([a, b, c]: [Point; 3]) -> Option<Point> {
    let normal = cross(between(a, b), between(a, c));
    let length = dot(normal, normal).sqrt();
    length.is_normal().then(|| normal.map(|part| part / length + 0.0))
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

/// Two triangles fewer than the face has corners, which keep each of its edges in its direction.
fn cut_ears(points: &[Point], normal: Point) -> Result<Vec<[u32; 3]>> {
    if points.len() > MAX_CONCAVE_CORNERS {
        let count = points.len();
        return Err(format!(
            "a concave face has {count} corners, and the limit is {MAX_CONCAVE_CORNERS}. Split it."
        ));
    }
    let steepest = (0..3).max_by(|a, b| normal[*a].abs().total_cmp(&normal[*b].abs())).unwrap_or(2);
    let flat = points.iter().map(|point| [point[(steepest + 1) % 3], point[(steepest + 2) % 3]]);
    let mut corners: Vec<u32> = Vec::new();
    Earcut::new().earcut(flat, &[], &mut corners);
    let ears = corners.as_chunks::<3>().0;
    let is_complete = ears.len() == points.len() - 2;
    Ok(if is_complete { ears.iter().map(in_face_order).collect() } else { completed(ears, points.len()) })
}

fn in_face_order(&[a, b, c]: &[u32; 3]) -> [u32; 3] {
    let rising_edges = u8::from(a < b) + u8::from(b < c) + u8::from(c < a);
    if rising_edges == 2 { [a, b, c] } else { [a, c, b] }
}

/// Earcut leaves out corners that lie in a line, and those where the outline crosses itself. That would open a
/// closed mesh, so this cuts the whole face along the edges of the ears, and fills what is between them.
fn completed(ears: &[[u32; 3]], corner_count: usize) -> Vec<[u32; 3]> {
    let last = corner_count as u32 - 1;
    let mut later_neighbours: Vec<_> = (0..last).map(|corner| vec![corner + 1]).collect();
    for mut ear in ears.iter().copied() {
        ear.sort_unstable();
        later_neighbours[ear[0] as usize].extend([ear[1], ear[2]]);
        later_neighbours[ear[1] as usize].push(ear[2]);
    }
    later_neighbours.iter_mut().for_each(|neighbours| neighbours.sort_unstable());
    let mut triangles = Vec::new();
    let mut uncut = vec![(0, last)];
    while let Some((first, end)) = uncut.pop() {
        let neighbours = &later_neighbours[first as usize];
        let Some(&middle) = neighbours[..neighbours.partition_point(|corner| *corner < end)].last() else {
            continue;
        };
        triangles.push([first, middle, end]);
        uncut.extend([(middle, end), (first, middle)]);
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
    pub fn triangle_corners(&self, position_of: impl Fn(u32) -> Point) -> Result<Vec<u32>> {
        let mut triangles = Vec::with_capacity(self.corners.len());
        let mut points = Vec::new();
        let mut done = 0;
        for polygon in &self.polygons {
            triangles.extend(done..polygon.start);
            let point_at = |corner: u32| position_of(self.corners[corner as usize]);
            let origin = point_at(polygon.start);
            points.clear();
            points.extend(polygon.clone().map(|corner| between(origin, point_at(corner))));
            match normal_if_concave(&points) {
                Some(normal) => triangles
                    .extend(cut_ears(&points, normal)?.as_flattened().iter().map(|ear| polygon.start + ear)),
                None => triangles.extend(
                    (polygon.start + 2..polygon.end).flat_map(|last| [polygon.start, last - 1, last]),
                ),
            }
            done = polygon.end;
        }
        triangles.extend(done..self.corners.len() as u32);
        Ok(triangles)
    }

    /// Three vertices for each triangle.
    pub fn into_triangles(self, position_of: impl Fn(u32) -> Point) -> Result<Vec<u32>> {
        if self.polygons.is_empty() {
            return Ok(self.corners);
        }
        let mut triangles = self.triangle_corners(position_of)?;
        triangles.iter_mut().for_each(|corner| *corner = self.corners[*corner as usize]);
        Ok(triangles)
    }
}
