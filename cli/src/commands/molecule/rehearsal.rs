//! Lets a writer that goes back to correct a few bytes write to a pipe.

use std::collections::BTreeMap;
use std::io::{self, Seek, SeekFrom, Write};

/// A first run writes nothing and notes the corrections, which a second run then makes in advance.
pub struct Rehearsal<'a> {
    /// `None` in the first run.
    out: Option<&'a mut dyn Write>,
    corrections: BTreeMap<u64, u8>,
    position: u64,
    end: u64,
}

impl<'a> Rehearsal<'a> {
    /// `contents` must write the same both times.
    pub fn run(
        out: &'a mut dyn Write,
        contents: impl Fn(&mut Self) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut this = Self {
            out: None,
            corrections: BTreeMap::new(),
            position: 0,
            end: 0,
        };
        contents(&mut this)?;
        (this.out, this.position, this.end) = (Some(out), 0, 0);
        contents(&mut this)
    }
}

impl Write for Rehearsal<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let start = self.position;
        let mut count = bytes.len() as u64;
        if start < self.end {
            count = count.min(self.end - start);
            self.corrections
                .extend((start..self.end).zip(bytes.iter().copied()));
        } else if let Some(out) = &mut self.out {
            let mut bytes = bytes.to_vec();
            for (place, &byte) in self.corrections.range(start..start + count) {
                bytes[(place - start) as usize] = byte;
            }
            out.write_all(&bytes)?;
        }
        self.position += count;
        self.end = self.end.max(self.position);
        Ok(count as usize)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.as_mut().map_or(Ok(()), Write::flush)
    }
}

impl Seek for Rehearsal<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::End(offset) => self.end.checked_add_signed(offset),
            SeekFrom::Current(offset) => self.position.checked_add_signed(offset),
        };
        let position = position.filter(|&position| position <= self.end);
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}
