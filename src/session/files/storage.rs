//! The one reader and the one writer of files.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::language::Diagnostic;
use crate::session::Report;

/// The size in megabytes past which a file is refused.
pub(crate) const DEFAULT_FILE_LIMIT: usize = 16;

/// Reads a text file of at most `limit` megabytes.
pub(crate) fn read_text(path: &Path, limit: usize) -> Result<String, Report> {
    let name = path.display().to_string();
    let file = File::open(path).map_err(|cause| unreadable(&name, &cause))?;
    read_stream(&name, file, limit)
}

fn unreadable(name: &str, cause: &io::Error) -> Diagnostic {
    Diagnostic::error(format!("cannot read {name}: {cause}"))
        .help("check the path and its permissions")
}

pub(super) fn read_stream(name: &str, stream: impl Read, limit: usize) -> Result<String, Report> {
    let most = (limit as u64).saturating_mul(1 << 20);
    let mut bytes = Vec::new();
    let mut stream = stream.take(most.saturating_add(1));
    stream
        .read_to_end(&mut bytes)
        .map_err(|cause| unreadable(name, &cause))?;
    if bytes.len() as u64 > most {
        let message = format!("{name} goes past the file-size limit of {limit} MB");
        return Err(Diagnostic::error(message)
            .help("raise it with --max-file-size")
            .into());
    }
    decode(&bytes).ok_or_else(|| {
        let message = format!("{name} is not text in UTF-8, UTF-16 or Windows-1252");
        Diagnostic::error(message).help("save it as UTF-8").into()
    })
}

/// Normalised text from UTF-8, UTF-16 or Windows-1252; `None` if the bytes are not text.
pub(in crate::session) fn decode(bytes: &[u8]) -> Option<String> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0));
    let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..])?;
    (!text.contains('\0')).then(|| normalise(&text))
}

/// The encoding of text with no byte-order mark. Mostly-ASCII text in UTF-16 has a zero in every
/// other byte.
fn guess(bytes: &[u8]) -> &'static Encoding {
    let zeros = |first| {
        bytes
            .iter()
            .skip(first)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    if zeros(1) > bytes.len() / 4 {
        UTF_16LE
    } else if zeros(0) > bytes.len() / 4 {
        UTF_16BE
    } else if str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

/// Gives text one kind of line end and of space, and drops invisible marks.
pub(crate) fn normalise(text: &str) -> String {
    let plain = |letter| match letter {
        '\r' => Some('\n'),
        '\u{a0}' | '\u{2007}' | '\u{202f}' => Some(' '),
        '\u{feff}' | '\u{200b}' | '\u{1a}' | '\0' => None,
        _ => Some(letter),
    };
    let text = text.replace("\r\r\n", "\n").replace("\r\n", "\n");
    text.chars().filter_map(plain).collect()
}

/// Replaces the file in one step, so that a failure leaves what was there.
pub(crate) fn write_safely(path: &Path, text: &str) -> Result<(), Report> {
    replace(path, text).map_err(|cause| {
        // The temporary file's name, which tempfile appends, would only confuse.
        let cause = cause.to_string();
        let cause = cause.split(" at path ").next().unwrap_or_default();
        Diagnostic::error(format!("cannot write {}: {cause}", path.display()))
            .help("nothing was changed; try another folder")
            .into()
    })
}

fn replace(path: &Path, text: &str) -> io::Result<()> {
    // Write through a symbolic link rather than over it.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let existing = fs::metadata(&target).ok();
    if existing.as_ref().is_some_and(|old| !old.is_file()) {
        return Err(io::Error::other("it is not an ordinary file"));
    }
    if existing
        .as_ref()
        .is_some_and(|old| old.permissions().readonly())
    {
        return Err(io::Error::other("the file is read-only"));
    }
    let folder = target.parent().filter(|folder| *folder != Path::new(""));
    let folder = folder.unwrap_or(Path::new("."));
    let mut temporary = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    if let Some(old) = existing {
        temporary.as_file().set_permissions(old.permissions())?;
    }
    temporary.write_all(text.as_bytes())?;
    temporary.as_file().sync_all()?;
    temporary.persist(&target)?;
    // Not every system can sync a folder, and the file is in place either way.
    File::open(folder).and_then(|folder| folder.sync_all()).ok();
    Ok(())
}
