//! A layout as a WGSL struct of inputs, with its decoders.

use super::glsl::lists;
use super::{Dialect, RangesFrom, decoders, wgsl_type, words_in};
use crate::error::Result;
use crate::layout::{Attribute, Layout, webgpu};
use crate::shader::writer::shader;

/// Keywords and reserved words.
const RESERVED: &str = "_ NULL Self abstract active alias alignas alignof as asm asm_fragment async attribute auto \
    await become binding_array break case cast catch class co_await co_return co_yield coherent column_major common \
    compile compile_fragment concept const const_assert const_cast consteval constexpr constinit continue continuing \
    crate debugger decltype default delete demote demote_to_helper diagnostic discard do dynamic_cast else enable enum \
    explicit export extends extern external fallthrough false filter final finally fn for friend from fxgroup get goto \
    groupshared highp if impl implements import inline instanceof interface layout let loop lowp macro macro_rules \
    match mediump meta mod module move mut mutable namespace new nil noexcept noinline nointerpolation non_coherent \
    noncoherent noperspective null nullptr of operator override package packoffset partition pass patch pixelfragment \
    precise precision premerge priv protected pub public readonly ref regardless register reinterpret_cast require \
    requires resource restrict return self set shared sizeof smooth snorm static static_assert static_cast std struct \
    subroutine super switch target template this thread_local throw trait true try type typedef typeid typename typeof \
    union unless unorm unsafe unsized use using var varying virtual volatile wgsl where while with writeonly yield ";

pub fn is_identifier(name: &str) -> bool {
    name.bytes().next().is_some_and(|first| !first.is_ascii_digit())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        && !name.starts_with("__")
        && !lists(RESERVED, name.as_bytes())
}

/// A matrix has a member for each column.
pub fn member(input: &Attribute, column: u32) -> String {
    if input.columns > 1 { text!("%_%", &input.name, column) } else { input.name.clone() }
}

fn members(layout: &Layout, first_location: u32) -> Result<String> {
    let (mut text, mut names) = (String::new(), Vec::new());
    for (input, location) in layout.inputs().iter().zip(layout.locations(first_location)) {
        for column in 0..input.columns {
            let name = member(input, column);
            if !is_identifier(&name) || names.contains(&name) {
                let error = error!(
                    BadLayout,
                    "WGSL cannot use the name %, or it is taken. Use letters, digits and underscores, and no keyword. \
                     The option from keeps the old name as the data's key.",
                    &name
                );
                return Err(error.at(&input.name));
            }
            text += &shader!(
                "  @location(${location}) ${name}: ${kind},\n",
                location = location + column,
                name = &name,
                kind = &wgsl_type(input.reads(), input.format.size(), 1)
            );
            names.push(name);
        }
    }
    Ok(text)
}

pub fn source(layout: &Layout, first_location: u32, struct_name: &str) -> Result<String> {
    webgpu::attributes(layout, first_location)?;
    let members = members(layout, first_location)?;
    let decoders_for = |name| decoders(layout, Dialect::Wgsl { struct_name: name }, RangesFrom::Constants);
    // A struct hides the type or the function of its name.
    let used = members.clone() + &decoders_for("")?;
    let is_used = |word| word == struct_name.as_bytes() && layout.find_input(struct_name).is_none();
    if !is_identifier(struct_name) || words_in(used.as_bytes()).any(is_used) {
        bail!(BadLayout, "\"%\" cannot be the name of the struct. Give one such as \"Vertex\".", struct_name);
    }
    Ok(shader!(
        "struct ${name} {\n${members}}${decoders}",
        name = struct_name,
        members = &members,
        decoders = &decoders_for(struct_name)?
    ))
}
