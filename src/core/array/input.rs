//! A shader input.

use crate::error::Result;
use crate::format::{Format, Reads, glsl_type};
use crate::shader::glsl::parse_column_name;
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// What GL reports of an input.
#[derive(Serialize, Deserialize)]
#[cfg_attr(feature = "typings", derive(tsify::Tsify))]
pub struct ActiveInput {
    pub name: String,
    pub location: u32,
    pub r#type: u32,
}

/// What GL reports of a program and its context.
#[derive(Default, Deserialize)]
#[cfg_attr(feature = "typings", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub struct ProgramFacts {
    /// Left out if there is no program, or if the context is lost.
    #[serde(default)]
    pub inputs: Option<Vec<ActiveInput>>,
    /// The marks of the decoders that the program calls, one to a line.
    pub marks: String,
    pub is_given: bool,
    pub locations: u32,
}

impl ProgramFacts {
    pub(super) fn program(&self) -> Program {
        match &self.inputs {
            Some(active) => {
                let mut inputs: Vec<Input> = Vec::new();
                for input in active.iter().map(Input::reflected) {
                    // Each column of a matrix that is declared by columns stands for all of it.
                    if inputs.last() != Some(&input) {
                        inputs.push(input);
                    }
                }
                Program::Linked { inputs: inputs.into(), marks: self.marks.as_str().into() }
            }
            None if self.is_given => Program::Unread,
            None => Program::Absent,
        }
    }
}

/// What is known of a program.
#[derive(Clone, PartialEq, Hash, Debug)]
pub enum Program {
    /// There is no program, so the layouts and the locations stand in for its inputs.
    Absent,
    /// The program was given while the context was lost, and reads nothing.
    Unread,
    /// `marks` is as in `ProgramFacts`.
    Linked { inputs: Rc<[Input]>, marks: Rc<str> },
}

#[derive(Clone, PartialEq, Hash, Debug)]
pub struct Input {
    /// Empty for a bare location.
    pub name: Rc<str>,
    pub location: u32,
    /// `None` when no program is known: the input is then only a place.
    pub reads: Option<Reads>,
    pub size: u32,
    pub columns: u32,
    /// Whether the shader declares a `mat`, and not a vector for each column.
    pub is_mat: bool,
}

impl Input {
    pub(super) fn reflected(&ActiveInput { ref name, location, r#type: gl_type }: &ActiveInput) -> Self {
        let (reads, size, columns) = match gl_type {
            0x8B50..=0x8B52 => (Reads::Float, gl_type - 0x8B50 + 2, 1),
            0x1404 => (Reads::Int, 1, 1),
            0x8B53..=0x8B55 => (Reads::Int, gl_type - 0x8B53 + 2, 1),
            0x1405 => (Reads::Uint, 1, 1),
            0x8DC6..=0x8DC8 => (Reads::Uint, gl_type - 0x8DC6 + 2, 1),
            0x8B5A..=0x8B5C => (Reads::Float, gl_type - 0x8B5A + 2, gl_type - 0x8B5A + 2),
            0x8B65..=0x8B6A => {
                // mat2x3, mat2x4, mat3x2, mat3x4, mat4x2, mat4x3
                let index = gl_type - 0x8B65;
                (Reads::Float, [3u8, 4, 2, 4, 2, 3][index as usize].into(), 2 + index / 2)
            }
            _ => (Reads::Float, 1, 1),
        };
        let is_mat = columns > 1;
        let (name, column, columns) = parse_column_name(name)
            .filter(|(_, column, _)| *column <= location)
            .unwrap_or((name, 0, columns));
        Self { name: name.into(), location: location - column, reads: Some(reads), size, columns, is_mat }
    }

    pub fn place(name: &str, location: u32, size: u32, columns: u32) -> Self {
        Self { name: name.into(), location, reads: None, size, columns, is_mat: false }
    }

    /// Refuses on every system what Direct3D would misread: see `Attribute::is_integer_matrix`.
    pub fn check_matrix_format(&self, format: Format) -> Result {
        if self.is_mat && format.is_integer() {
            bail!(
                TypeMismatch,
                "on Windows, a mat input misreads integer formats such as %. Use a float, unorm or snorm format, \
                 or put layout.glsl() in the shader and call its decoder.",
                &format.name()
            );
        }
        Ok(())
    }

    pub fn check_location(location: u32, locations: u32) -> Result {
        if location >= locations {
            bail!(Limit, "it needs location %, but the context has 0 to %.", location, locations - 1);
        }
        Ok(())
    }

    pub fn glsl_type(&self) -> Option<String> {
        self.reads.map(|reads| glsl_type(reads, self.size, self.columns))
    }

    /// The input's name in an error.
    pub fn label(&self) -> String {
        if self.name.is_empty() { text!("%", self.location) } else { (*self.name).into() }
    }
}
