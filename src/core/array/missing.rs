//! Says why an input has no feed.

use super::{Fetch, Key, Location, VertexArray, spelling};
use crate::error::Error;

impl VertexArray {
    /// The error for a program's input that nothing feeds, with the likeliest misspelling.
    pub(super) fn missing(&self, Location { input, fetch, .. }: &Location) -> Option<Error> {
        let (Fetch::Default, Ok(plan)) = (fetch, &self.plan) else { return None };
        let glsl_type = input.glsl_type()?;
        let supplied = self.setup.feeds.iter().filter_map(|feed| match &feed.key {
            Key::Name(name, _) if plan.skips(feed) => Some(&**name),
            _ => None,
        });
        let mut layouts = self.setup.buffers().filter_map(|buffer| buffer.layout.as_deref());
        let advice = match spelling::nearest(&input.name, supplied) {
            _ if layouts.any(|layout| layout.left_out.iter().any(|key| *key == *input.name)) => {
                "The data had that key, but it was not kept, as the first program did not read it. Give a layout.".into()
            }
            Some(name) => text!("\"%\" was supplied and is not read: is it misspelt?", name),
            None => "Give it a buffer or a constant. With strict: false, it reads (0, 0, 0, 1).".into(),
        };
        let name = &*input.name;
        Some(error!(MissingAttribute, "nothing feeds the input `% %`. %", &glsl_type, name, &advice).at(name))
    }
}
