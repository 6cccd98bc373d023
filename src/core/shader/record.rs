//! Shader text that reads a mesh's record in a pool.

use super::Function;
use crate::pool::{FIRST_VALUE_WORD, ONE};

impl Function<'_> {
    /// One word of the record. Each texel is fetched once, into a variable.
    fn record_word(&mut self, index: usize) -> String {
        let texel = text!("vertexpack_texel%", index / 4);
        if !super::words_in(self.body.as_bytes()).any(|word| word == texel.as_bytes()) {
            self.local("uvec4", &texel, &text!("vertexpack_texel(%)", index / 4));
        }
        texel + super::COMPONENTS[index % 4]
    }

    /// One word of the bit row that holds the mesh's values.
    pub(super) fn value_word(&mut self, index: usize) -> String {
        self.record_word(FIRST_VALUE_WORD + index)
    }

    /// The scale or the bias of one component. The two take turns in the record.
    pub(super) fn range_number(&mut self, component: usize, is_scale: bool) -> String {
        let word = self.record_word(self.range_word + component * 2 + usize::from(!is_scale));
        text!("uintBitsToFloat(% ^ %u)", &word, if is_scale { ONE } else { 0 })
    }
}
