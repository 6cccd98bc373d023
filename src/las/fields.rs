//! Where each number lies in the record of a point, as LAS 1.4 lays down.

use las::Header;

#[derive(Clone, Copy)]
enum Stored {
    /// Some bits of one byte.
    Bits {
        first: u8,
        count: u8,
    },
    /// These two have the count of their bytes.
    Unsigned(usize),
    Signed(usize),
    Single,
    Double,
}

use Stored::{Bits, Double, Signed, Single, Unsigned};

impl Stored {
    fn bytes(self) -> usize {
        match self {
            Bits { .. } => 1,
            Unsigned(bytes) | Signed(bytes) => bytes,
            Single => 4,
            Double => 8,
        }
    }
}

pub struct Field {
    pub name: String,
    offset: usize,
    stored: Stored,
    pub scale: f64,
    bias: f64,
    /// The stored number that stands for a blank.
    no_data: Option<f64>,
}

impl Field {
    fn new(name: &str, offset: usize, stored: Stored) -> Self {
        Self { name: name.into(), offset, stored, scale: 1.0, bias: 0.0, no_data: None }
    }

    /// NaN for a blank.
    pub fn value_in(&self, record: &[u8]) -> f64 {
        let bytes = &record[self.offset..][..self.stored.bytes()];
        let bits = bytes.iter().rev().fold(0, |bits, byte| bits << 8 | u64::from(*byte));
        let number = match self.stored {
            Bits { first, count } => ((bits >> first) & ((1 << count) - 1)) as f64,
            Unsigned(_) => bits as f64,
            Signed(bytes) => ((bits << (64 - bytes * 8)) as i64 >> (64 - bytes * 8)) as f64,
            Single => f32::from_bits(bits as u32).into(),
            Double => f64::from_bits(bits),
        };
        if self.no_data == Some(number) { f64::NAN } else { number * self.scale + self.bias }
    }
}

/// After x, y, z and the intensity, in the point formats 0 to 5.
const LEGACY: [(&str, usize, Stored); 11] = [
    ("return_number", 14, Bits { first: 0, count: 3 }),
    ("number_of_returns", 14, Bits { first: 3, count: 3 }),
    ("scan_direction", 14, Bits { first: 6, count: 1 }),
    ("edge_of_flight_line", 14, Bits { first: 7, count: 1 }),
    ("classification", 15, Bits { first: 0, count: 5 }),
    ("synthetic", 15, Bits { first: 5, count: 1 }),
    ("key_point", 15, Bits { first: 6, count: 1 }),
    ("withheld", 15, Bits { first: 7, count: 1 }),
    ("scan_angle", 16, Signed(1)),
    ("user_data", 17, Unsigned(1)),
    ("point_source_id", 18, Unsigned(2)),
];

/// The same in the point formats 6 to 10.
const EXTENDED: [(&str, usize, Stored); 13] = [
    ("return_number", 14, Bits { first: 0, count: 4 }),
    ("number_of_returns", 14, Bits { first: 4, count: 4 }),
    ("synthetic", 15, Bits { first: 0, count: 1 }),
    ("key_point", 15, Bits { first: 1, count: 1 }),
    ("withheld", 15, Bits { first: 2, count: 1 }),
    ("overlap", 15, Bits { first: 3, count: 1 }),
    ("scanner_channel", 15, Bits { first: 4, count: 2 }),
    ("scan_direction", 15, Bits { first: 6, count: 1 }),
    ("edge_of_flight_line", 15, Bits { first: 7, count: 1 }),
    ("classification", 16, Unsigned(1)),
    ("user_data", 17, Unsigned(1)),
    ("scan_angle", 18, Signed(2)),
    ("point_source_id", 20, Unsigned(2)),
];

const EXTENDED_DEGREES_A_STEP: f64 = 0.006;

fn standard_fields(header: &Header) -> Vec<Field> {
    let format = header.point_format();
    let las::Vector { x, y, z } = header.transforms();
    let mut fields = Vec::new();
    for (name, offset, grid) in [("x", 0, x), ("y", 4, y), ("z", 8, z)] {
        fields.push(Field { scale: grid.scale, bias: grid.offset, ..Field::new(name, offset, Signed(4)) });
    }
    fields.push(Field::new("intensity", 12, Unsigned(2)));
    for &(name, offset, stored) in if format.is_extended { &EXTENDED[..] } else { &LEGACY[..] } {
        let scale = if format.is_extended && name == "scan_angle" { EXTENDED_DEGREES_A_STEP } else { 1.0 };
        fields.push(Field { scale, ..Field::new(name, offset, stored) });
    }
    let optional = [
        ("gps_time", Double, format.has_gps_time),
        ("red", Unsigned(2), format.has_color),
        ("green", Unsigned(2), format.has_color),
        ("blue", Unsigned(2), format.has_color),
        ("nir", Unsigned(2), format.has_nir),
    ];
    let mut offset = if format.is_extended { 22 } else { 20 };
    for (name, stored, _) in optional.into_iter().filter(|(_, _, is_there)| *is_there) {
        fields.push(Field::new(name, offset, stored));
        offset += stored.bytes();
    }
    fields
}

/// The types of extra bytes, by their number from 1. The next twenty numbers are lists of two and three of them.
const EXTRA_TYPES: [Stored; 10] = [
    Unsigned(1),
    Signed(1),
    Unsigned(2),
    Signed(2),
    Unsigned(4),
    Signed(4),
    Unsigned(8),
    Signed(8),
    Single,
    Double,
];

/// The fields that a record of the header describes, in 192 bytes each.
fn extra_fields(header: &Header) -> Vec<Field> {
    let end = usize::from(header.point_format().len());
    let mut offset = end - usize::from(header.point_format().extra_bytes);
    let mut fields = Vec::new();
    let described = header.all_vlrs().find(|record| record.user_id == "LASF_Spec" && record.record_id == 4);
    for description in described.map_or(&[][..], |record| record.data.as_chunks::<192>().0) {
        let options = description[3];
        let Some(type_number) = usize::from(description[2]).checked_sub(1) else {
            // Bytes of no type have their count in place of the options.
            offset += usize::from(options);
            continue;
        };
        let name =
            String::from_utf8_lossy(description[4..36].split(|byte| *byte == 0).next().unwrap_or_default());
        let stored = EXTRA_TYPES[type_number % EXTRA_TYPES.len()];
        let count = type_number / EXTRA_TYPES.len() + 1;
        for item in 0..count.min(3) {
            let stated = |bit: u8, at: usize, stored: Stored| {
                (options >> bit & 1 == 1).then(|| Field::new("", at + item * 8, stored).value_in(description))
            };
            let name = if count > 1 { format!("{name}{item}") } else { name.to_string() };
            let no_data = match stored {
                Unsigned(_) => stated(0, 40, Unsigned(8)),
                Signed(_) => stated(0, 40, Signed(8)),
                Single => stated(0, 40, Double).map(|number| f64::from(number as f32)),
                _ => stated(0, 40, Double),
            };
            let scale = stated(3, 112, Double).unwrap_or(1.0);
            let bias = stated(4, 136, Double).unwrap_or(0.0);
            fields.push(Field { name, offset, stored, scale, bias, no_data });
            offset += stored.bytes();
        }
    }
    fields.retain(|field| field.offset + field.stored.bytes() <= end);
    fields
}

/// An extra field gets `extra_` before a name that is taken, or that would pass for a standard one.
pub fn of(header: &Header) -> Vec<Field> {
    let mut fields = standard_fields(header);
    for mut field in extra_fields(header) {
        let is_taken = |name: &str| {
            ["red", "green", "blue"].contains(&name) || fields.iter().any(|other| other.name == name)
        };
        while is_taken(&field.name) {
            field.name.insert_str(0, "extra_");
        }
        fields.push(field);
    }
    fields
}

/// What no field holds, in words for the report.
pub fn others(header: &Header) -> Vec<String> {
    let format = header.point_format();
    let described: usize = extra_fields(header).iter().map(|field| field.stored.bytes()).sum();
    let others = [("waveforms", format.has_waveform), ("extra bytes", described < format.extra_bytes.into())];
    others.into_iter().filter(|(_, is_there)| *is_there).map(|(what, _)| what.into()).collect()
}
