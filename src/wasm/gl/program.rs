//! A program's inputs and locations.

use super::{Gl, number};
use vertexpack_core::array::{ActiveInput, Input};
use vertexpack_core::error::{Error, Result};
use vertexpack_core::layout::{Layout, check_location};
use vertexpack_core::shader::glsl;
use wasm_bindgen::JsCast;
use web_sys::WebGlProgram;

/// Unlike `isProgram`, this query is answered without waiting for the GPU process.
/// A lost context cannot say, which is no fault of the program.
fn is_linked(gl: &Gl, program: &WebGlProgram) -> Result<bool> {
    let status = gl.get_program_parameter(program, Gl::LINK_STATUS).as_bool();
    if status.is_none() {
        if gl.is_context_lost() {
            return Ok(true);
        }
        gl.get_error();
    }
    status.ok_or_else(|| {
        error!(
            BadProgram,
            "the program is deleted, or belongs to another context or to a lost one. Link a new one."
        )
    })
}

fn why_unlinked(gl: &Gl, program: &WebGlProgram) -> Error {
    for shader in gl.get_attached_shaders(program).unwrap_or_default() {
        let shader = shader.unchecked_ref();
        let log = gl.get_shader_info_log(shader).unwrap_or_default();
        if !log.is_empty() && gl.get_shader_parameter(shader, Gl::COMPILE_STATUS).is_falsy() {
            let is_vertex = number(gl.get_shader_parameter(shader, Gl::SHADER_TYPE)) == Gl::VERTEX_SHADER;
            let stage = if is_vertex { "vertex" } else { "fragment" };
            return error!(
                BadProgram,
                "the program is not linked, as its % shader did not compile: %", stage, &log
            );
        }
    }
    match gl.get_program_info_log(program).filter(|log| !log.is_empty()) {
        Some(log) => error!(BadProgram, "the program is not linked, as its link failed: %", &log),
        None => error!(BadProgram, "the program is not linked. Call gl.linkProgram first."),
    }
}

/// In order of location. Some may be missing if the context is lost meanwhile.
pub fn inputs(gl: &Gl, program: &WebGlProgram) -> Result<Vec<ActiveInput>> {
    if !is_linked(gl, program)? {
        return Err(why_unlinked(gl, program));
    }
    let mut inputs = Vec::new();
    for index in 0..number(gl.get_program_parameter(program, Gl::ACTIVE_ATTRIBUTES)) {
        let Some(active) = gl.get_active_attrib(program, index) else { continue };
        let name = active.name();
        // Built-ins such as gl_VertexID are listed too, with no location.
        if !name.starts_with("gl_")
            && let Ok(location) = u32::try_from(gl.get_attrib_location(program, &name))
        {
            let place = inputs.partition_point(|other: &ActiveInput| other.location < location);
            inputs.insert(place, ActiveInput { name, location, r#type: active.type_() });
        }
    }
    Ok(inputs)
}

/// The context has `count` locations.
pub fn bind_locations(gl: &Gl, program: &WebGlProgram, layout: &Layout, first: u32, count: u32) -> Result {
    check_location(first)?;
    let locations = layout.locations(first);
    for (attribute, location) in layout.inputs().iter().zip(&locations) {
        glsl::check_identifier(&attribute.name)?;
        Input::check_location(location + attribute.columns - 1, count)
            .map_err(|error| error.at(&attribute.name))?;
    }
    is_linked(gl, program)?;
    for (attribute, location) in layout.inputs().iter().zip(locations) {
        gl.bind_attrib_location(program, location, &attribute.name);
    }
    Ok(())
}
