//! Files in columns.

use super::Format;
use super::coding::Coding;
use crate::game::Game;

impl<T, G: Game<T>> Format<T, G> {
    /// Writes in [columns](crate::columns), which is much smaller than the plain format and nearly as fast. Reading
    /// needs no such call, since a file says how it is coded.
    ///
    /// The file is [`indexed`](Self::indexed). It is [`described`](Self::described) too if its type can be; make
    /// that call as well to have an error if not. A block holds up to 65,536 records, and a short one compresses
    /// badly: flush seldom. With the `rayon` feature, a writer gathers a block for each thread and compresses them
    /// at once, to the same bytes.
    ///
    /// ```
    /// use gamecodec::file::{Format, Reader};
    ///
    /// let mut writer = Format::new().columns().writer(Vec::new())?;
    /// for second in 0..100_000_u64 {
    ///     writer.write(&(1_700_000_000 + second))?;
    /// }
    /// let bytes = writer.finish()?;
    /// assert!(bytes.len() < 400);
    ///
    /// let mut reader = Reader::<u64, _>::new(std::io::Cursor::new(bytes))?;
    /// reader.seek_record(99_000)?;
    /// assert_eq!(reader.next().transpose()?, Some(1_700_099_000));
    /// # Ok::<(), gamecodec::Error>(())
    /// ```
    #[must_use]
    pub fn columns(self) -> Self {
        let needs_description = self.description.is_some();
        let mut format = self.described().indexed();
        format.description.take_if(|text| text.is_err() && !needs_description);
        format.coding = Some(Coding::Columns);
        format
    }

    /// Sets the level of a file in columns, as [`Columns::with_level`](crate::columns::Columns::with_level) does. The other codings have none.
    #[must_use]
    pub fn with_level(mut self, level: u8) -> Self {
        self.level = Some(level);
        self
    }
}
