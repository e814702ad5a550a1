//! As much of JSON as it takes to walk a document in fixed memory, whatever the size of its strings and arrays.

use crate::error::{Result, refuse};
use crate::text::{Scanner, deeper};
use memchr::memchr2;

/// Longer than any name that GeoJSON defines, so a string that is cut to this equals none of them.
const KEPT_BYTES: usize = 24;

/// The start of a string.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Name {
    bytes: [u8; KEPT_BYTES],
    length: usize,
}

impl Name {
    pub(super) fn as_bytes(&self) -> &[u8] {
        &self.bytes[..self.length]
    }

    fn extend(&mut self, bytes: &[u8]) {
        let kept = bytes.len().min(KEPT_BYTES - self.length);
        self.bytes[self.length..][..kept].copy_from_slice(&bytes[..kept]);
        self.length += kept;
    }
}

/// Moves past a string. Escapes of ASCII by number are decoded; the others, which no name of ours has, become `?`.
pub(super) fn string(text: &mut Scanner<'_>) -> Result<Name> {
    text.expect(b'"')?;
    let mut name = Name::default();
    loop {
        let ahead = text.ahead();
        let length = match ahead {
            [] | [b'\\'] => refuse!("the file ends inside a string"),
            [b'"', ..] => break,
            [b'\\', b'u', b'0', b'0', high, low, ..] if high.is_ascii_hexdigit() && low.is_ascii_hexdigit() => {
                let digit = |byte: &u8| char::from(*byte).to_digit(16).unwrap_or_default() as u8;
                name.extend(&[digit(high) << 4 | digit(low)]);
                6
            }
            [b'\\', ..] => {
                name.extend(b"?");
                2
            }
            _ => {
                let plain = memchr2(b'"', b'\\', ahead).unwrap_or(ahead.len());
                name.extend(&ahead[..plain]);
                plain
            }
        };
        text.advance(length);
    }
    text.advance(1);
    Ok(name)
}

/// Moves past `null`, if it is next.
pub(super) fn null(text: &mut Scanner<'_>) -> bool {
    let found = text.skip_whitespace() == Some(b'n') && text.ahead().starts_with(b"null");
    text.advance(if found { "null".len() } else { 0 });
    found
}

/// Moves past an array, and has `element` move past each of its elements.
pub(super) fn array(text: &mut Scanner<'_>, element: impl FnMut(&mut Scanner<'_>) -> Result) -> Result {
    text.expect(b'[')?;
    rest_of_list(text, b']', element)
}

/// Moves past an object, and has `member` move past the value of each of its keys.
pub(super) fn object(text: &mut Scanner<'_>, mut member: impl FnMut(&mut Scanner<'_>, &[u8]) -> Result) -> Result {
    text.expect(b'{')?;
    rest_of_list(text, b'}', |text| {
        let key = string(text)?;
        text.expect(b':')?;
        member(text, key.as_bytes())
    })
}

/// As [`array`], once the opening bracket is passed.
pub(super) fn rest_of_list(
    text: &mut Scanner<'_>,
    close: u8,
    mut element: impl FnMut(&mut Scanner<'_>) -> Result,
) -> Result {
    text.skip_whitespace();
    let mut continues = !text.eat(close);
    while continues {
        element(text)?;
        continues = text.list_continues(close)?;
    }
    Ok(())
}

/// Moves past any value. A bare word is not looked into, so the `NaN` that Python writes in properties does no harm.
pub(super) fn skip(text: &mut Scanner<'_>, depth: usize) -> Result {
    let is_bare = |byte: u8| byte.is_ascii_alphanumeric() || b"+-.".contains(&byte);
    match text.skip_whitespace() {
        Some(b'"') => _ = string(text)?,
        Some(b'[') => array(text, |text| skip(text, deeper(depth)?))?,
        Some(b'{') => object(text, |text, _| skip(text, deeper(depth)?))?,
        Some(byte) if is_bare(byte) => _ = text.skip_while(is_bare),
        _ => return Err(text.expected("a JSON value")),
    }
    Ok(())
}
