//! Zip archives, unpacked no further than the limit.

use std::io::{Cursor, Read};

use crate::formats::MAX_BYTES;
use crate::problem::Invalid;

pub struct Member {
    /// With forward slashes.
    pub path: String,
    pub bytes: Vec<u8>,
}

/// How many more bytes one file may unpack to, with the archives and repeated cells within it.
pub struct Budget(usize);

impl Budget {
    pub fn new() -> Self {
        Self(MAX_BYTES)
    }

    pub fn spend(&mut self, bytes: usize) -> Result<(), Invalid> {
        self.0 = self.0.checked_sub(bytes).ok_or_else(too_large)?;
        Ok(())
    }
}

impl Member {
    pub fn name(&self) -> &str {
        self.path.rsplit('/').next().unwrap_or_default()
    }
}

pub fn too_large() -> Invalid {
    Invalid::new("the file", "is larger than the limit of 50 MB, once unpacked")
}

pub fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06")
}

pub fn stem(name: &str) -> &str {
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

pub fn has_extension(name: &str, extensions: &[&str]) -> bool {
    name.rsplit_once('.').is_some_and(|(_, found)| extensions.iter().any(|wanted| found.eq_ignore_ascii_case(wanted)))
}

pub fn find<'a>(members: &'a [Member], path: &str) -> Option<&'a [u8]> {
    members.iter().find(|member| member.path.eq_ignore_ascii_case(path)).map(|member| &*member.bytes)
}

/// Without folders, and without the shadow files that macOS adds.
pub fn unpack(bytes: &[u8], budget: &mut Budget) -> Result<Vec<Member>, Invalid> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    if archive.decompressed_size().is_some_and(|size| size > budget.0 as u128) {
        return Err(too_large());
    }
    let mut members = Vec::new();
    for index in 0..archive.len() {
        let file = archive.by_index(index).map_err(damaged)?;
        let mut member =
            Member { path: String::from_utf8_lossy(file.name_raw()).replace('\\', "/"), bytes: Vec::new() };
        // An archive can lie about its size.
        file.take(budget.0 as u64 + 1).read_to_end(&mut member.bytes).map_err(damaged)?;
        budget.spend(member.bytes.len())?;
        if !member.name().is_empty() && !member.name().starts_with("._") {
            members.push(member);
        }
    }
    Ok(members)
}

fn damaged(cause: impl std::fmt::Display) -> Invalid {
    Invalid::new("the file", format!("is a workbook or zip archive that is damaged, or has a password ({cause})"))
}
