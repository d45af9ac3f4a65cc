//! A benchmark file as a run of words, with errors that name the line.

use std::str::SplitWhitespace;

use super::super::report::quoted;
use crate::problem::{Invalid, MAX_TABLED_SITES};

/// With their numbers, from 1.
pub fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.split(if text.contains('\n') { '\n' } else { '\r' }))
}

#[derive(Clone)]
pub struct Words<'a> {
    pub name: &'a str,
    lines: std::str::Split<'a, char>,
    line: SplitWhitespace<'a>,
    number: usize,
}

impl<'a> Words<'a> {
    pub fn new(name: &'a str, text: &'a str) -> Self {
        let lines = text.split(if text.contains('\n') { '\n' } else { '\r' });
        Self { name, lines, line: "".split_whitespace(), number: 0 }
    }

    /// The next word, and whether it starts a line.
    pub fn word(&mut self) -> Option<(&'a str, bool)> {
        let before = self.number;
        loop {
            if let Some(word) = self.line.next() {
                return Some((word, self.number != before));
            }
            (self.line, self.number) = (self.lines.next()?.split_whitespace(), self.number + 1);
        }
    }

    /// Goes on after this line.
    pub fn seek(&mut self, line: usize) {
        while self.number < line && self.lines.next().is_some() {
            (self.line, self.number) = ("".split_whitespace(), self.number + 1);
        }
    }

    pub fn skip(&mut self, count: usize) {
        for _ in 0..count {
            self.word();
        }
    }

    pub fn next<T>(&mut self, what: &str, parse: impl Fn(&str) -> Option<T>) -> Result<T, Invalid> {
        let name = self.name;
        let (word, _) = self.word().ok_or_else(|| Invalid::new(name, "ends sooner than its first lines promise"))?;
        parse(word).ok_or_else(|| self.invalid(format!("has {} where it needs {what}", quoted(word))))
    }

    pub fn cost(&mut self) -> Result<f64, Invalid> {
        self.next("a number of 0 or more", |word| word.parse().ok().filter(|cost| (0.0..=1e30).contains(cost)))
    }

    pub fn costs(&mut self, count: usize) -> Result<Vec<f64>, Invalid> {
        (0..count).map(|_| self.cost()).collect()
    }

    pub fn coordinate(&mut self) -> Result<f64, Invalid> {
        self.next("a coordinate", |word| word.parse().ok().filter(|value: &f64| value.abs() <= 1e30))
    }

    pub fn count(&mut self) -> Result<usize, Invalid> {
        self.next("a whole number", |word| word.parse().ok())
    }

    /// For a file that holds or makes a table of distances.
    pub fn check_sites(&self, sites: usize) -> Result<(), Invalid> {
        self.check_sites_within(sites, MAX_TABLED_SITES)
    }

    pub fn check_sites_within(&self, sites: usize, most: usize) -> Result<(), Invalid> {
        let complaint = || format!("has {sites} sites, but must have from 1 to {},000", most / 1_000);
        if (1..=most).contains(&sites) { Ok(()) } else { Err(Invalid::new(self.name, complaint())) }
    }

    pub fn finish(&mut self) -> Result<(), Invalid> {
        let Some((word, _)) = self.word() else { return Ok(()) };
        Err(self.invalid(format!("has {}, after all that the first lines promise", quoted(word))))
    }

    pub fn invalid(&self, complaint: String) -> Invalid {
        Invalid::new(format!("{}, row {}", self.name, self.number), complaint)
    }
}
