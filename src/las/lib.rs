//! Reads LAS and LAZ, a batch of points at a time. `pkg-template/convert/read/las.ts` gathers the columns.

mod fields;

use fields::Field;
use js_sys::Uint8Array;
use las::{PointData, PointDataBuilder, Reader};
use std::io::{self, BufReader, ErrorKind, Read, Seek, SeekFrom};
use wasm_bindgen::prelude::*;

/// A file that stays in JavaScript's memory.
struct File {
    bytes: Uint8Array,
    at: u64,
}

impl Read for File {
    fn read(&mut self, to: &mut [u8]) -> io::Result<usize> {
        let start = self.at.min(self.bytes.length().into()) as u32;
        let length = (self.bytes.length() - start).min(to.len() as u32);
        self.bytes.subarray(start, start + length).copy_to(&mut to[..length as usize]);
        self.at += u64::from(length);
        Ok(length as usize)
    }
}

impl Seek for File {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let place = match to {
            SeekFrom::Start(place) => Some(place),
            SeekFrom::End(offset) => u64::from(self.bytes.length()).checked_add_signed(offset),
            SeekFrom::Current(offset) => self.at.checked_add_signed(offset),
        };
        self.at = place.ok_or(ErrorKind::InvalidInput)?;
        Ok(self.at)
    }
}

fn explain(error: las::Error) -> String {
    let is_at_end = error.to_string().contains("fill whole buffer");
    format!("it cannot be read as LAS: {error}.{}", if is_at_end { " Is it cut off?" } else { "" })
}

#[wasm_bindgen]
pub struct Cloud {
    reader: Reader,
    fields: Vec<Field>,
    batch: PointData,
    /// Where the records that are kept start in the batch.
    kept: Vec<usize>,
}

#[wasm_bindgen]
impl Cloud {
    #[wasm_bindgen(constructor)]
    pub fn new(bytes: Uint8Array) -> Result<Self, String> {
        let reader =
            Reader::new(BufReader::with_capacity(1 << 16, File { bytes, at: 0 })).map_err(explain)?;
        let batch = PointDataBuilder::new().for_header(reader.header()).build();
        Ok(Self { fields: fields::of(reader.header()), reader, batch, kept: Vec::new() })
    }

    /// How many points the header claims.
    pub fn count(&self) -> f64 {
        self.reader.header().number_of_points() as f64
    }

    /// Those of the numbers that each point has. x, y and z come first.
    pub fn names(&self) -> Vec<String> {
        self.fields.iter().map(|field| field.name.clone()).collect()
    }

    /// What the file has beside those numbers.
    pub fn others(&self) -> Vec<String> {
        fields::others(self.reader.header())
    }

    /// The distance between two neighbouring values of a field.
    pub fn step(&self, field: usize) -> f64 {
        self.fields[field].scale.abs()
    }

    /// Reads up to `most` further points, and gives their count. LAS says that a withheld point counts as deleted.
    #[wasm_bindgen(js_name = nextBatch)]
    pub fn next_batch(&mut self, most: u32, keeps_withheld: bool) -> Result<u32, String> {
        let count = self.reader.fill_points(most.into(), &mut self.batch).map_err(explain)? as u32;
        let flag = self.fields.iter().find(|field| field.name == "withheld").filter(|_| !keeps_withheld);
        let bytes = self.batch.raw_bytes();
        let starts = (0..bytes.len()).step_by(self.batch.record_len());
        self.kept =
            starts.filter(|start| flag.is_none_or(|flag| flag.value_in(&bytes[*start..]) == 0.0)).collect();
        Ok(count)
    }

    /// How many points of the batch are kept.
    #[wasm_bindgen(js_name = keptCount)]
    pub fn kept_count(&self) -> usize {
        self.kept.len()
    }

    /// One field of each of those.
    pub fn values(&self, field: usize) -> Vec<f64> {
        self.kept.iter().map(|start| self.fields[field].value_in(&self.batch.raw_bytes()[*start..])).collect()
    }
}
