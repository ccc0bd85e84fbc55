//! A model's messages among other data, and the model's own id.

use alloc::vec::Vec;

use super::{Model, PLAIN};
use crate::codec::{BitReader, BitWriter};
use crate::error::{ErrorKind, Result};
use crate::game::{Game, Sink, Source};

/// Bytes with no length before them.
struct Bare;

impl Game<Vec<u8>> for Bare {
    fn encode<S: Sink>(&self, bytes: &Vec<u8>, sink: &mut S) -> Result<()> {
        bytes.iter().try_for_each(|byte| crate::game::GameCodec::encode(byte, sink))
    }

    fn decode<S: Source>(&self, _: &mut S) -> Result<Vec<u8>> {
        Err(ErrorKind::Invalid.into())
    }
}

#[allow(clippy::wrong_self_convention, reason = "the methods have the names of the free functions")]
impl<T, G: Game<T>> Model<T, G> {
    /// A 64-bit digest of the [saved form](Self::to_bytes), by which peers can tell that they hold the same model.
    ///
    /// It is the same after saving and loading, and on every target. It is worked out on each call, and guards
    /// against mistakes, not against an attacker.
    pub fn id(&self) -> u64 {
        crate::schema::digest(&self.to_bytes())
    }

    /// Writes what [`to_vec`](Self::to_vec) would return at the start of `buffer`, and returns the part used.
    ///
    /// # Errors
    /// As for [`to_slice`](crate::to_slice).
    pub fn to_slice<'a>(&self, value: &T, buffer: &'a mut [u8]) -> Result<&'a mut [u8]> {
        let message = self.to_vec(value)?;
        let used = buffer.get_mut(..message.len()).ok_or(ErrorKind::BufferFull)?;
        used.copy_from_slice(&message);
        Ok(used)
    }

    /// Decodes the message at the start of `bytes`, and returns the bytes after it.
    ///
    /// # Errors
    /// As for [`from_slice`](Self::from_slice), except that more bytes may follow.
    pub fn from_prefix<'a>(&self, bytes: &'a [u8]) -> Result<(T, &'a [u8])> {
        if let [PLAIN, plain @ ..] = bytes {
            return self.codec.from_prefix(plain);
        }
        let (value, rest) = self.decode(bytes)?;
        Ok((value, rest.ok_or_else(|| crate::error::Error::truncated().at_offset(8 * bytes.len() as u64))?))
    }

    /// Appends a message to a packet, at any bit and with no length. [`read`](Self::read) finds its end.
    ///
    /// ```
    /// use gamecodec::{BitReader, BitWriter, adaptive::Model};
    ///
    /// let model = Model::train(&vec![String::from("GET /index.html"); 100])?;
    /// let mut packet = BitWriter::new();
    /// packet.write(&true)?;
    /// model.write(&"GET /index.html".into(), &mut packet)?;
    /// packet.write(&false)?;
    /// assert_eq!(packet.bit_len(), 1 + 8 + 1);
    ///
    /// let mut reader = BitReader::new(packet.as_bytes());
    /// assert!(reader.read::<bool>()?);
    /// assert_eq!(model.read(&mut reader)?, "GET /index.html");
    /// # Ok::<(), gamecodec::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`BitWriter::write`].
    pub fn write(&self, value: &T, packet: &mut BitWriter<'_>) -> Result<()> {
        packet.write_with(&Bare, &self.to_vec(value)?)
    }

    /// Reads a message that [`write`](Self::write) appended, under the model's limits.
    ///
    /// # Errors
    /// As for [`BitReader::read`].
    pub fn read(&self, packet: &mut BitReader<'_>) -> Result<T> {
        // The decoder wants whole bytes. Copying all that are left for each message would take quadratic time.
        let (mut ahead, mut bytes) = (packet.clone(), Vec::new());
        loop {
            let count = (ahead.remaining() / 8).min(bytes.len().max(64));
            (0..count).try_for_each(|_| ahead.read().map(|byte: u8| bytes.push(byte)))?;
            match self.from_prefix(&bytes) {
                Ok((value, rest)) => {
                    return (rest.len()..bytes.len())
                        .try_for_each(|_| packet.read::<u8>().map(drop))
                        .map(|()| value);
                }
                Err(error) if ahead.remaining() < 8 => return Err(error),
                Err(_) => {}
            }
        }
    }
}
