mod faces;
mod obj;
mod ply;
mod spelling;
mod stl;

use crate::Result;
use crate::input::Input;
use crate::model::{Numbers, ParsedModel, ParsedPart};

type Reader = fn(Input) -> Result<ParsedModel>;

fn try_read(read: Reader, bytes: impl AsRef<[u8]>) -> Result<ParsedModel> {
    read(Input::new(bytes.as_ref(), bytes.as_ref().len()))
}

fn numbers(part: &ParsedPart, name: &str) -> Vec<f64> {
    match &part.columns.iter().find(|column| column.name == name).unwrap_or_else(|| panic!("no {name}")).data
    {
        Numbers::Singles(numbers) => numbers.iter().map(|number| f64::from(*number)).collect(),
        Numbers::Doubles(numbers) => numbers.clone(),
    }
}

/// The numbers of a column at each corner that a part draws.
fn at_corners(part: &ParsedPart, name: &str) -> Vec<f64> {
    let size = part.columns.iter().find(|column| column.name == name).map_or(0, |column| column.size);
    let numbers = numbers(part, name);
    match part.indices.is_empty() {
        true => numbers,
        false => {
            part.indices.iter().flat_map(|row| &numbers[*row as usize * size..][..size]).copied().collect()
        }
    }
}

/// A damaged file may be read or refused. It may not panic, nor index past its rows.
fn survives_damage(read: Reader, file: &[u8], random: &mut fastrand::Rng) {
    let mut damaged = file.to_vec();
    for _ in 0..random.usize(1..4) {
        let at = random.usize(..damaged.len());
        damaged[at] =
            if random.bool() { random.u8(..) } else { random.choice(*b"0123456789-/ \n\\#").unwrap() };
    }
    damaged.truncate(if random.bool() { random.usize(..file.len()) } else { file.len() });
    for part in try_read(read, damaged).map_or(Vec::new(), |model| model.parts) {
        part.columns.iter().for_each(|column| drop(at_corners(&part, &column.name)));
    }
}
