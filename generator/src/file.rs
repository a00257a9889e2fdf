//! Writes that leave the old file whole when they fail.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::{fs, path};

use tempfile::NamedTempFile;

use crate::error::{Error, Result};

/// Replaces the file at `path` by `contents`, or leaves it as it was. A symbolic link is
/// followed, and an existing file keeps its permissions.
///
/// # Errors
/// `path` is not a regular file, or its folder is missing or cannot be written.
pub fn write_atomically(path: impl AsRef<Path>, contents: impl AsRef<[u8]>) -> Result<()> {
    Staged::new(path.as_ref(), contents.as_ref())?.commit()
}

/// New contents in a temporary file beside their destination. Dropping it removes that file.
pub(crate) struct Staged {
    file: NamedTempFile,
    destination: PathBuf,
}

impl Staged {
    pub(crate) fn new(path: &Path, contents: &[u8]) -> Result<Self> {
        Self::write(path, contents).map_err(at(path))
    }

    fn write(path: &Path, contents: &[u8]) -> io::Result<Self> {
        let old = fs::metadata(path).ok();
        let destination = match &old {
            Some(old) if !old.is_file() => return Err(io::Error::other("not a regular file")),
            Some(_) => fs::canonicalize(path)?,
            None => path::absolute(path)?,
        };
        let folder = destination.parent().filter(|folder| folder.is_dir());
        let folder = folder
            .ok_or_else(|| io::Error::new(io::ErrorKind::NotFound, "its folder does not exist"))?;
        // Opened here, not by `tempfile`, so that it gets the usual permissions.
        let mut file =
            tempfile::Builder::new().make_in(folder, |name| fs::File::create_new(name))?;
        if let Some(old) = old {
            file.as_file().set_permissions(old.permissions())?;
        }
        file.as_file_mut().write_all(contents)?;
        file.as_file().sync_all()?;
        Ok(Self { file, destination })
    }

    pub(crate) fn commit(self) -> Result<()> {
        let renamed = self.file.persist(&self.destination);
        renamed
            .map(drop)
            .map_err(|failure| at(&self.destination)(failure.error))
    }
}

/// Attaches the path to an I/O error.
pub(crate) fn at(path: &Path) -> impl Fn(io::Error) -> Error {
    move |source| Error::Io {
        path: path.to_owned(),
        source,
    }
}
