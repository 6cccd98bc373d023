//! Finds the name that the caller most likely meant.

/// Levenshtein distance, blind to case.
fn distance(a: &[u8], b: &[u8]) -> usize {
    let mut row = Vec::new();
    for (index, _) in b.iter().enumerate() {
        row.push(index as u32 + 1);
    }
    let mut last = b.len() as u32;
    for (done, x) in a.iter().enumerate() {
        let mut diagonal = done as u32;
        last = diagonal + 1;
        for (cell, y) in row.iter_mut().zip(b) {
            let replaced = diagonal + u32::from(!x.eq_ignore_ascii_case(y));
            diagonal = *cell;
            last = replaced.min(last + 1).min(diagonal + 1);
            *cell = last;
        }
    }
    last as usize
}

pub fn nearest<'a>(wanted: &str, names: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    names.min_by_key(|name| distance(wanted.as_bytes(), name.as_bytes()))
}

#[test]
fn the_closest_spelling_wins() {
    assert_eq!(distance(b"kitten", b"sitting"), 3);
    assert_eq!(nearest("position", ["normal", "postion", "uv"].into_iter()), Some("postion"));
}
