//! Random meshes, and the ways in which programs spell them.

use fastrand::Rng;

/// Convex faces, so that their triangles are known. Every number is exact as a float.
pub struct Mesh {
    pub positions: Vec<[f64; 3]>,
    pub faces: Vec<Vec<usize>>,
}

impl Mesh {
    pub fn random(random: &mut Rng) -> Self {
        // Points of a parabola in a slanted plane are in convex position.
        let (count, slant) = (random.usize(3..20), f64::from(random.i8(..)) / 8.0);
        let positions = (0..count).map(|at| at as f64 / 4.0 - 2.0).map(|x| [x, x * x, x * slant]).collect();
        let face = |_| {
            let mut corners: Vec<_> = (0..count).collect();
            random.shuffle(&mut corners);
            corners.truncate(random.usize(3..7));
            corners.sort_unstable();
            corners
        };
        Self { positions, faces: (0..count / 2).map(face).collect() }
    }

    /// The numbers at each corner of the faces' fans.
    pub fn corners(&self) -> Vec<f64> {
        let fans = self
            .faces
            .iter()
            .flat_map(|face| face[1..].windows(2).flat_map(|pair| [face[0], pair[0], pair[1]]));
        fans.flat_map(|vertex| self.positions[vertex]).collect()
    }
}

pub fn number(value: f64, random: &mut Rng) -> String {
    let plain = value.to_string();
    match random.u8(..7) {
        0 => format!("{value:e}"),
        1 => format!("{value:+.8E}"),
        2 => format!("{value:.12}"),
        3 if value.fract() == 0.0 => format!("{plain}."),
        4 if value.abs() < 1.0 => plain.replacen("0.", ".", 1),
        _ => plain,
    }
}

/// Joins words with any spaces, and lines with any end and with blank ones.
pub fn text(lines: &[Vec<String>], random: &mut Rng) -> String {
    let end = random.choice(["\n", "\r\n", "\r", "\r\r\n"]).unwrap();
    let line = |words: &Vec<String>| {
        let [before, after] = [(); 2].map(|()| random.choice(["", "", " ", "\t"]).unwrap());
        let blank = if random.u8(..8) == 0 { end } else { "" };
        format!("{before}{}{after}{blank}", words.join(random.choice([" ", "  ", "\t"]).unwrap()))
    };
    let whole = lines.iter().map(line).collect::<Vec<_>>().join(end);
    whole + random.choice(["", end, "\x1a"]).unwrap()
}

pub fn encoded(text: &str, random: &mut Rng) -> Vec<u8> {
    if random.bool() { format!("\u{feff}{text}").into_bytes() } else { text.into() }
}

pub fn words(line: &str) -> Vec<String> {
    line.split(' ').map(String::from).collect()
}

/// A keyword, if there is one, and then numbers.
pub fn numbered(keyword: &str, values: &[f64], random: &mut Rng) -> Vec<String> {
    keyword
        .split_whitespace()
        .map(String::from)
        .chain(values.iter().map(|item| number(*item, random)))
        .collect()
}
