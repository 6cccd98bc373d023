//! Reads LAS and LAZ, a batch of points at a time. `pkg-template/readers/las.ts` gathers the columns.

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
    format!("it cannot be read as LAS: {error}. Is it cut off?")
}

#[wasm_bindgen]
pub struct Cloud {
    reader: Reader,
    fields: Vec<Field>,
    batch: PointData,
}

#[wasm_bindgen]
impl Cloud {
    #[wasm_bindgen(constructor)]
    pub fn new(bytes: Uint8Array) -> Result<Self, String> {
        let reader =
            Reader::new(BufReader::with_capacity(1 << 16, File { bytes, at: 0 })).map_err(explain)?;
        let batch = PointDataBuilder::new().for_header(reader.header()).build();
        Ok(Self { fields: fields::of(reader.header()), reader, batch })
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

    /// Reads up to `most` further points, and gives their count.
    #[wasm_bindgen(js_name = nextBatch)]
    pub fn next_batch(&mut self, most: u32) -> Result<u32, String> {
        Ok(self.reader.fill_points(most.into(), &mut self.batch).map_err(explain)? as u32)
    }

    /// One field of each point of the batch.
    pub fn values(&self, field: usize) -> Vec<f64> {
        let records = self.batch.raw_bytes().chunks_exact(self.batch.record_len());
        records.map(|record| self.fields[field].value_in(record)).collect()
    }
}
