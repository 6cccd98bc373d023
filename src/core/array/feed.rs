//! What the caller supplies for one key, and which of two feeds wins.

use super::{Access, Constant, INDEX_SLOT, Input, Key, Setup, Slot};
use crate::error::Result;
use crate::layout::Layout;
use std::rc::Rc;

/// The place of something in the order in which things were supplied.
pub type Turn = u32;

/// A layout that comes at this turn yields to everything that has been supplied.
pub const EARLIEST: Turn = 0;

#[derive(Clone, PartialEq, Hash, Debug)]
pub struct Buffer {
    pub slot: Slot,
    pub layout: Option<Rc<Layout>>,
}

#[derive(Clone, PartialEq, Hash, Debug)]
pub enum Supply {
    /// The attribute of this name in a binding's layout.
    Binding(u32),
    /// `accessor` is how the buffer is read, and `stated` is the part of that which the caller gave.
    Buffer {
        buffer: Buffer,
        accessor: Access,
        stated: Access,
    },
    Constant(Constant),
    /// Numbers that cannot be packed until an input shows their type. They may be a constant.
    Waiting(Option<Constant>),
    Cleared,
}

impl Supply {
    pub fn buffer(&self) -> Option<&Buffer> {
        if let Self::Buffer { buffer, .. } = self { Some(buffer) } else { None }
    }

    pub fn constant(&self) -> Option<&Constant> {
        if let Self::Constant(constant) | Self::Waiting(Some(constant)) = self {
            Some(constant)
        } else {
            None
        }
    }
}

#[derive(Clone, PartialEq, Hash, Debug)]
pub struct Feed {
    pub key: Key,
    pub supply: Supply,
    pub turn: Turn,
    /// Whether waiting data got this meaning without a program, which the first program may overrule.
    pub is_guess: bool,
}

impl Feed {
    /// Which of the feed's columns supplies `column` of `input`.
    pub fn column_for(&self, input: &Input, column: u32) -> Option<u32> {
        self.key.column_for(input, column, self.span())
    }

    /// How many locations the feed fills, whatever the program says.
    pub fn span(&self) -> u32 {
        match &self.supply {
            Supply::Buffer { accessor, .. } => accessor.columns.unwrap_or(1),
            Supply::Constant(constant) => constant.columns(),
            _ => 1,
        }
    }

    /// Whether any program could have these two feeds supply one location.
    fn may_overlap(&self, other: &Self) -> bool {
        match (&self.key, &other.key) {
            (Key::Name(name, Some(column)), Key::Name(other, Some(its))) => name == other && column == its,
            (Key::Name(name, _), Key::Name(other, _)) => name == other,
            (Key::Location(first), Key::Location(its)) => {
                *first < its + other.span() && *its < first + self.span()
            }
            _ => true,
        }
    }

    /// Sizes the feed for `input`, which its key points at.
    pub fn fit(&mut self, input: Option<&Input>) -> Result {
        match &mut self.supply {
            Supply::Buffer { buffer, accessor, stated } => {
                *accessor = Access::for_key(buffer.layout.as_deref(), &self.key, stated, input)?;
            }
            Supply::Constant(constant) => {
                if let Some(input) = input.filter(|input| !constant.fit(&self.key, input)) {
                    bail!(
                        BadData,
                        "a constant of % numbers does not fit the input, a %.",
                        constant.length,
                        &input.glsl_type().unwrap_or_default()
                    );
                }
            }
            _ => {}
        }
        Ok(())
    }
}

impl Setup {
    pub fn buffers(&self) -> impl Iterator<Item = &Buffer> {
        let bound = self.bindings.iter().filter_map(|binding| binding.buffer.as_ref());
        bound.chain(self.feeds.iter().filter_map(|feed| feed.supply.buffer()))
    }

    pub fn constants(&self) -> impl Iterator<Item = &Constant> {
        self.feeds.iter().filter_map(|feed| feed.supply.constant())
    }

    pub(super) fn free_buffer_slot(&self) -> Slot {
        (INDEX_SLOT + 1..).find(|slot| self.buffers().all(|buffer| buffer.slot != *slot)).unwrap_or(0)
    }

    pub(super) fn free_constant_slot(&self) -> Slot {
        (0..).find(|slot| self.constants().all(|constant| constant.slot != *slot)).unwrap_or(0)
    }

    fn turns(&self) -> impl Iterator<Item = Turn> {
        self.feeds
            .iter()
            .map(|feed| feed.turn)
            .chain(self.bindings.iter().filter_map(|binding| binding.follows_since))
    }

    pub(super) fn next_turn(&self) -> Turn {
        self.turns().max().unwrap_or(EARLIEST) + 1
    }

    /// Closes the gaps between turns, so that equal orders make equal values.
    pub(super) fn renumber_turns(&mut self) {
        let mut ranks = vec![0; self.next_turn() as usize];
        for turn in self.turns().filter(|turn| *turn != EARLIEST) {
            ranks[turn as usize] = 1;
        }
        for turn in 1..ranks.len() {
            ranks[turn] += ranks[turn - 1];
        }
        let following = self.bindings.iter_mut().filter_map(|binding| binding.follows_since.as_mut());
        for turn in self.feeds.iter_mut().map(|feed| &mut feed.turn).chain(following) {
            *turn = ranks[*turn as usize];
        }
    }

    /// Whether `feed` is the words of a bit row that has an attribute of this key.
    fn has_in_bit_row(&self, feed: &Feed, key: &Key) -> bool {
        let (Supply::Binding(index), Key::Name(name, _)) = (&feed.supply, key) else { return false };
        self.bindings[*index as usize].layout.as_ref().is_some_and(|layout| layout.hides(name))
    }

    /// Whether supplying `new` could change no match, for this program or another.
    pub(super) fn has_as_latest(&self, new: &Feed) -> bool {
        let is_rival = |feed: &&Feed| feed.may_overlap(new) || self.has_in_bit_row(feed, &new.key);
        let Some(old) = self.feeds.iter().rfind(is_rival) else { return false };
        (&old.key, &old.supply, old.is_guess) == (&new.key, &new.supply, new.is_guess)
            && self.bindings.iter().all(|binding| binding.follows_since.is_none_or(|turn| turn < old.turn))
    }

    /// Adds a feed, in place of the earlier ones for its key.
    pub(super) fn replace(&mut self, new: Feed) {
        self.feeds.retain(|feed| feed.turn > new.turn || !new.key.replaces(&feed.key));
        self.insert(new);
    }

    pub(super) fn insert(&mut self, new: Feed) {
        self.feeds.insert(self.feeds.partition_point(|feed| feed.turn <= new.turn), new);
    }

    /// The feed that wins one column of an input, and which of the feed's columns supplies it.
    pub(super) fn winner(&self, input: &Input, column: u32) -> Option<(&Feed, u32)> {
        self.feeds.iter().rev().find_map(|feed| Some((feed, feed.column_for(input, column)?)))
    }
}
