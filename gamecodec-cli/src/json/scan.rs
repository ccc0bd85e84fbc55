//! Finds where a JSON value ends. The library checks what lies between.

/// A value that is being passed over, perhaps in several pieces.
#[derive(Default)]
pub struct Scan {
    depth: usize,
    is_in_string: bool,
    is_escaped: bool,
    /// The last byte outside a string that is no space, or 0 at the start.
    last: u8,
}

impl Scan {
    /// How many of these bytes are the value's, if it ends in them. It ends on a whole char, and has at least one.
    ///
    /// A value whose quote or bracket is never closed ends where that shows, and does not swallow the file.
    pub fn feed(&mut self, bytes: &[u8]) -> Option<usize> {
        for (at, &byte) in bytes.iter().enumerate() {
            if self.is_in_string {
                let is_escaped = std::mem::take(&mut self.is_escaped);
                match byte {
                    b'\n' | b'\r' => return Some(at + 1),
                    b'\\' => self.is_escaped = !is_escaped,
                    b'"' if !is_escaped && self.depth == 0 => return Some(at + 1),
                    b'"' => self.is_in_string = is_escaped,
                    _ => {}
                }
                continue;
            }
            let is_in_scalar = self.depth == 0 && self.last != 0;
            match byte {
                b' ' | b'\t' | b'\n' | b'\r' | b',' | b':' | b']' | b'}' if is_in_scalar => return Some(at),
                b' ' | b'\t' | b'\n' | b'\r' => continue,
                b'[' | b'{' | b'"' if !matches!(self.last, 0 | b'[' | b'{' | b',' | b':') => {
                    return Some(at + 1);
                }
                b'[' | b'{' => self.depth += 1,
                b'"' => self.is_in_string = true,
                b']' | b'}' if self.depth <= 1 => return Some(at + 1),
                b']' | b'}' => self.depth -= 1,
                _ => {}
            }
            self.last = byte.max(1);
        }
        None
    }
}
