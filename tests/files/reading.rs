//! Shorthand for importing.

use sitelab::internal::import::{Choices, Fix, Report, Source, import};
use sitelab::{Draft, Role, Site};

pub const CLEAN: &str = include_str!("../fixtures/sites.csv");

pub fn report_of(files: &[(&str, &[u8])], choices: &Choices) -> Report {
    let source = |&(name, bytes): &(&str, &[u8])| Source { name: name.to_owned(), bytes: bytes.to_vec(), role: None };
    import(&files.iter().map(source).collect::<Vec<_>>(), choices, None)
}

pub fn report(file: impl AsRef<[u8]>, fixes: &[Fix]) -> Report {
    report_of(&[("t.csv", file.as_ref())], &Choices { fixes: fixes.to_vec(), ..Choices::default() })
}

pub fn draft(file: impl AsRef<[u8]>) -> Draft {
    report(&file, &[]).draft.unwrap_or_else(|error| panic!("{error}\n{}", String::from_utf8_lossy(file.as_ref())))
}

pub fn fixed(file: &str, fix: Fix) -> Vec<Site> {
    report(file, &[fix]).draft.unwrap().sites
}

pub fn error(file: impl AsRef<[u8]>) -> String {
    report(file, &[]).draft.unwrap_err().to_string()
}

pub fn zipped(parts: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, bytes) in parts {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        std::io::Write::write_all(&mut archive, bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// Files of text, by name.
pub fn report_of_texts(files: &[(&str, &str)], fixes: &[Fix]) -> Report {
    let files: Vec<(&str, &[u8])> = files.iter().map(|&(name, text)| (name, text.as_bytes())).collect();
    report_of(&files, &Choices { fixes: fixes.to_vec(), ..Choices::default() })
}

pub fn demands(draft: &Draft) -> Vec<f64> {
    draft.sites.iter().map(|site| site.demand).collect()
}

pub fn roles(draft: &Draft) -> Vec<Role> {
    draft.sites.iter().map(|site| site.role).collect()
}
