//! A program's inputs, and making it current.

use super::Gl;
use crate::error::Result;
use crate::layout::{Layout, glsl};
use crate::state::Input;
use wasm_bindgen::prelude::*;
use web_sys::{WebGl2RenderingContext as Raw, WebGlProgram};

pub struct Program {
    pub handle: JsValue,
    /// `None` for a program given while the context was lost.
    pub inputs: Option<Vec<Input>>,
    epoch: u32,
}

fn check_alive<'a>(gl: &Gl, handle: &'a JsValue) -> Result<&'a WebGlProgram> {
    let program = handle.unchecked_ref();
    if !gl.raw.is_program(Some(program)) {
        bail!(
            BadProgram,
            "the program is deleted, or belongs to another context or to a lost one. Link a new one."
        );
    }
    Ok(program)
}

impl Program {
    pub fn reflect(gl: &Gl, handle: &JsValue) -> Result<Self> {
        if gl.is_lost() {
            return Ok(Self { handle: handle.clone(), inputs: None, epoch: 0 });
        }
        let (raw, program) = (&gl.raw, check_alive(gl, handle)?);
        if raw.get_program_parameter(program, Raw::LINK_STATUS) != JsValue::TRUE {
            let log = raw.get_program_info_log(program).unwrap_or_default();
            bail!(BadProgram, "the program is not linked. Call gl.linkProgram first. %", &log);
        }
        let count = raw.get_program_parameter(program, Raw::ACTIVE_ATTRIBUTES).as_f64();
        let mut inputs = Vec::new();
        for index in 0..count.unwrap_or(0.0) as u32 {
            let Some(active) = raw.get_active_attrib(program, index) else { continue };
            let name = active.name();
            // Built-ins such as gl_VertexID are listed too, with no location.
            if !name.starts_with("gl_")
                && let Ok(location) = u32::try_from(raw.get_attrib_location(program, &name))
            {
                let place = inputs.iter().take_while(|other: &&Input| other.location < location);
                inputs.insert(place.count(), Input::reflected(&name, location, active.type_()));
            }
        }
        Ok(Self { handle: handle.clone(), inputs: Some(inputs), epoch: gl.epoch() })
    }

    pub fn check_epoch(&self, gl: &Gl) -> Result {
        if self.epoch != gl.epoch() {
            bail!(BadProgram, "the program went with the lost context. Link one and call setProgram.");
        }
        Ok(())
    }

    #[inline(always)]
    pub fn is_current(&self, gl: &Gl) -> bool {
        gl.get(Raw::CURRENT_PROGRAM) == self.handle
    }

    pub fn make_current(&self, gl: &Gl) -> Result {
        gl.raw.use_program(Some(self.handle.unchecked_ref()));
        if !self.is_current(gl) && !gl.is_lost() {
            gl.raw.get_error();
            bail!(
                BadProgram,
                "the program cannot be made current: it was deleted, its last link failed, or \
                 transform feedback is active with another program."
            );
        }
        Ok(())
    }

    pub fn check_any_current(gl: &Gl) -> Result {
        if gl.get(Raw::CURRENT_PROGRAM) == JsValue::NULL {
            bail!(BadProgram, "there is no program to draw with. Call setProgram or gl.useProgram.");
        }
        Ok(())
    }
}

pub fn bind_locations(gl: &Gl, handle: &JsValue, layout: &Layout) -> Result {
    let locations = layout.locations(0);
    for (attribute, location) in layout.attributes.iter().zip(&locations) {
        glsl::check_identifier(&attribute.name)?;
        Input::check_location(location + attribute.columns - 1, gl.locations())
            .map_err(|error| error.at(&attribute.name))?;
    }
    if !gl.is_lost() {
        let program = check_alive(gl, handle)?;
        for (attribute, location) in layout.attributes.iter().zip(locations) {
            gl.raw.bind_attrib_location(program, location, &attribute.name);
        }
    }
    Ok(())
}
