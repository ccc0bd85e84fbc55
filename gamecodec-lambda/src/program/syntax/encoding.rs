//! From the bytes of a text file to its chars.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::program::{Error, Result};

/// Decodes a text file in UTF-8 or UTF-16, with or without a byte-order mark.
///
/// # Errors
/// [`Syntax`](crate::program::ErrorKind::Syntax) at the first char that is malformed.
///
/// ```
/// assert_eq!(gamecodec_lambda::program::decode_text(b"\xFF\xFEa\0 \0e\0")?, "a e");
/// # Ok::<(), gamecodec_lambda::program::Error>(())
/// ```
pub fn decode_text(bytes: &[u8]) -> Result<Cow<'_, str>> {
    decode_declared(bytes, None)
}

/// The same, for a file that may name another encoding for itself.
pub(in crate::program) fn decode_declared<'a>(bytes: &'a [u8], label: Option<&[u8]>) -> Result<Cow<'a, str>> {
    let unread = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] | [1..=255, 0, 0, 0, ..] | [0, 0, 0, 1..=255, ..] => {
            "UTF-32"
        }
        // `<?xm`
        [0x4C, 0x6F, 0xA7, 0x94, ..] => "EBCDIC",
        _ => "",
    };
    if !unread.is_empty() {
        return Err(Error::syntax("", format_args!("the text is in {unread}; save it as UTF-8")));
    }
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| match bytes {
        [1..=255, 0, ..] => (UTF_16LE, 0),
        [0, 1..=255, ..] => (UTF_16BE, 0),
        // A declaration that can be read as ASCII is not in UTF-16, whatever it says.
        _ => (label.and_then(Encoding::for_label).map_or(UTF_8, Encoding::output_encoding), 0),
    });
    let (text, is_malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if is_malformed {
        if let Some(label) = label.filter(|label| Encoding::for_label_no_replacement(label).is_none()) {
            let name = String::from_utf8_lossy(label);
            return Err(Error::syntax(
                "",
                format_args!("the encoding {name} is not supported; save the text as UTF-8"),
            ));
        }
        let before = text.split(char::REPLACEMENT_CHARACTER).next().unwrap_or_default();
        let name = encoding.name();
        return Err(Error::syntax(before, format_args!("the text is not valid {name}; save it as UTF-8")));
    }
    Ok(text)
}
