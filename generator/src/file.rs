//! Writes that leave the old file whole when they fail.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{fs, path};

use tempfile::NamedTempFile;

use crate::error::{Error, Result};

/// Linux gives up after as many symbolic links in a row.
const MAX_LINKS: usize = 40;

/// The temporary files that exist.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Replaces the file at `path` by `contents`, or leaves it as it was. A symbolic link is
/// followed, and an existing file keeps its permissions.
///
/// A device, a pipe or an open descriptor such as `/dev/stdout` cannot be replaced, and is
/// written to instead.
///
/// # Errors
/// `path` is a folder or is read-only, or its folder is missing or cannot be written.
pub fn write_atomically(path: impl AsRef<Path>, contents: impl AsRef<[u8]>) -> Result<()> {
    stream_atomically(path.as_ref(), &mut |out| {
        out.writer().write_all(contents.as_ref())
    })
}

/// What writes a file's contents.
type Contents<'a> = &'a mut dyn FnMut(Sink) -> io::Result<()>;

/// Where contents go.
pub enum Sink<'a> {
    /// A new file, in which one may seek.
    File(&'a mut fs::File),
    /// A device, a pipe or an open descriptor.
    Stream(&'a mut dyn Write),
}

impl<'a> Sink<'a> {
    /// For contents that are written from start to end.
    pub fn writer(self) -> &'a mut dyn Write {
        match self {
            Self::File(file) => file,
            Self::Stream(stream) => stream,
        }
    }
}

/// Removes the temporary files of all unfinished writes, in a process that is about to end. No
/// write starts or ends while the result is held.
#[must_use]
pub fn abandon_writes() -> impl Sized {
    let paths = unfinished();
    paths.iter().for_each(|path| drop(fs::remove_file(path)));
    paths
}

fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A path in `UNFINISHED`, until this is dropped.
struct Listed(PathBuf);

impl Drop for Listed {
    fn drop(&mut self) {
        unfinished().retain(|path| *path != self.0);
    }
}

/// Like [`write_atomically`], for contents that are too large to hold.
///
/// # Errors
/// As for that, and those of `contents`.
pub fn stream_atomically(path: &Path, contents: Contents) -> Result<()> {
    match stream(path).map_err(at(path))? {
        Some(mut stream) => {
            let written = contents(Sink::Stream(&mut stream)).and_then(|()| stream.flush());
            written.map_err(at(path))
        }
        None => Staged::write(path, contents).map_err(at(path))?.commit(),
    }
}

/// Opens `path`, if it is something to write to rather than to replace.
fn stream(path: &Path) -> io::Result<Option<Box<dyn Write>>> {
    let end = follow_links(path)?;
    let special = fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir());
    Ok(Some(match descriptor(&end) {
        // Opened anew, these two would not share their position with the shell that set them up.
        Some(1) => Box::new(io::stdout()),
        Some(2) => Box::new(io::stderr()),
        None if !special => return Ok(None),
        _ => Box::new(fs::File::options().append(true).open(path)?),
    }))
}

/// Where `path` leads, whether or not a file is there. An open descriptor is not followed.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path::absolute(path)?;
    for _ in 0..MAX_LINKS {
        match fs::read_link(&path) {
            Ok(target) if descriptor(&path).is_none() => path = path.with_file_name(target),
            _ => return Ok(path),
        }
    }
    Err(io::Error::other("too many symbolic links"))
}

/// The number of the open descriptor that `path` names, as `/dev/fd/3` does.
fn descriptor(path: &Path) -> Option<u32> {
    let folder = fs::canonicalize(path.parent()?).ok()?;
    let number = path.file_name()?.to_str()?.parse().ok();
    number.filter(|_| fs::canonicalize("/dev/fd").is_ok_and(|own| own == folder))
}

/// New contents in a temporary file beside their destination. Dropping it removes that file.
pub(crate) struct Staged {
    file: NamedTempFile,
    destination: PathBuf,
    _listed: Listed,
}

impl Staged {
    pub(crate) fn new(path: &Path, contents: &[u8]) -> Result<Self> {
        Self::write(path, &mut |out| out.writer().write_all(contents)).map_err(at(path))
    }

    fn write(path: &Path, contents: Contents) -> io::Result<Self> {
        let old = fs::metadata(path).ok();
        match &old {
            Some(old) if !old.is_file() => return Err(io::Error::other("not a regular file")),
            // A rename asks only the folder's permission, so the file's is asked here.
            Some(old) if old.permissions().readonly() => {
                let denied = io::ErrorKind::PermissionDenied;
                return Err(io::Error::new(denied, "the file is read-only"));
            }
            Some(_) => drop(fs::File::options().write(true).open(path)?),
            None => {}
        }
        let destination = follow_links(path)?;
        let folder = destination.parent().filter(|folder| folder.is_dir());
        let folder = folder
            .ok_or_else(|| io::Error::new(io::ErrorKind::NotFound, "its folder does not exist"))?;
        let mut paths = unfinished();
        // Opened here, not by `tempfile`, so that it gets the usual permissions.
        let file = tempfile::Builder::new().make_in(folder, |name| fs::File::create_new(name))?;
        paths.push(file.path().to_owned());
        drop(paths);
        let mut staged = Self {
            _listed: Listed(file.path().to_owned()),
            file,
            destination,
        };
        let file = staged.file.as_file_mut();
        if let Some(old) = old {
            file.set_permissions(old.permissions())?;
        }
        contents(Sink::File(file))?;
        file.sync_all()?;
        Ok(staged)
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
