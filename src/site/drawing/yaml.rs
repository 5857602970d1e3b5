//! YAML as a JSON value, in which every scalar is text as it was spelled.
//!
//! The parser's own loader has no limit on depth or on aliases, and its errors quote the file.

use serde_json::{Map, Value};
use std::collections::HashMap;
use yaml_rust2::parser::{Event, Parser};
use yaml_rust2::scanner::TScalarStyle;

/// The member in which each mapping has the number of its first line.
pub(super) const LINE: &str = "\0line";
const MAX_DEPTH: usize = 32;
/// About how much memory the values may take, with every alias expanded.
const MAX_BYTES: usize = 200_000_000;

struct Loader<'a> {
    parser: Parser<std::str::Chars<'a>>,
    /// The values that aliases can refer to, each with its size.
    anchored: HashMap<usize, (Value, usize)>,
    bytes: usize,
}

/// The first document. An error is only the number of a line, so that nothing of the text can leak.
pub(super) fn parse(text: &str) -> Result<Value, usize> {
    let mut loader = Loader { parser: Parser::new_from_str(text), anchored: HashMap::new(), bytes: 0 };
    Ok(loader.value(0)?.unwrap_or_default())
}

impl Loader<'_> {
    /// The next value, or nothing at the end of a list or a mapping.
    fn value(&mut self, depth: usize) -> Result<Option<Value>, usize> {
        let (event, marker) = self.parser.next_token().map_err(|error| error.marker().line())?;
        let (line, bytes_before) = (marker.line(), self.bytes);
        self.bytes += size_of::<Value>();
        if depth > MAX_DEPTH || self.bytes > MAX_BYTES {
            return Err(line);
        }
        let (value, anchor) = match event {
            Event::StreamStart | Event::DocumentStart => return self.value(depth),
            Event::Scalar(text, style, anchor, _) => {
                self.bytes += text.len();
                let is_null = style == TScalarStyle::Plain && matches!(text.as_str(), "" | "~" | "null");
                (if is_null { Value::Null } else { text.into() }, anchor)
            }
            Event::Alias(anchor) => {
                let (value, bytes) = self.anchored.get(&anchor).ok_or(line)?;
                self.bytes += bytes;
                (value.clone(), 0)
            }
            Event::SequenceStart(anchor, _) => {
                (std::iter::from_fn(|| self.value(depth + 1).transpose()).collect::<Result<_, _>>()?, anchor)
            }
            Event::MappingStart(anchor, _) => (self.mapping(line, depth)?.into(), anchor),
            _ => return Ok(None),
        };
        if anchor > 0 {
            let bytes = self.bytes - bytes_before;
            self.anchored.insert(anchor, (value.clone(), bytes));
            self.bytes += bytes;
        }
        Ok(Some(value))
    }

    fn mapping(&mut self, line: usize, depth: usize) -> Result<Map<String, Value>, usize> {
        // Even a small map takes a whole node of its tree.
        self.bytes += 20 * size_of::<Value>();
        let mut members = Map::from_iter([(LINE.to_owned(), line.into())]);
        while let Some(key) = self.value(depth + 1)? {
            let value = self.value(depth + 1)?.unwrap_or_default();
            members.insert(key.as_str().unwrap_or_default().to_owned(), value);
        }
        Ok(members)
    }
}
