//! The checked file of a program.

use super::{Error, ErrorKind, Program, Result, decode_text};

/// No text starts with the first byte.
const MAGIC: &[u8] = b"\x89LAM";
const VERSION: u8 = 1;

impl Program {
    /// The bytes of a checked file that holds the program.
    ///
    /// # Errors
    /// [`Codec`](ErrorKind::Codec) if the code would break the core's default limits.
    pub fn to_file_bytes(&self) -> Result<Vec<u8>> {
        let mut bytes = [MAGIC, &[VERSION]].concat();
        gamecodec::to_extend(self, &mut bytes)?;
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        Ok(bytes)
    }

    /// Reads the bytes of a checked file, or of a text file that holds a term.
    ///
    /// # Errors
    /// [`Codec`](ErrorKind::Codec) if a checked file is damaged; [`Syntax`](ErrorKind::Syntax) if it is
    /// not one and does not parse.
    pub fn from_file_bytes(bytes: &[u8]) -> Result<Self> {
        if bytes.first() != MAGIC.first() {
            return decode_text(bytes)
                .map_err(|error| error.noting("it is not a compressed program either"))?
                .parse();
        }
        let refuse = |message: &str| Err(Error::new(ErrorKind::Codec, message));
        if !bytes.starts_with(&MAGIC[..MAGIC.len().min(bytes.len())]) {
            return refuse("this is not a compressed program");
        }
        let checked =
            bytes.split_last_chunk().filter(|(body, sum)| crc32fast::hash(body).to_le_bytes() == **sum);
        match checked.and_then(|(body, _)| body.strip_prefix(MAGIC)) {
            Some([VERSION, code @ ..]) => Ok(gamecodec::from_slice(code)?),
            Some([_, ..]) => refuse("the file is of a newer format; update gamecodec-lambda"),
            _ => refuse("the file is damaged or cut short: its checksum does not match"),
        }
    }
}
