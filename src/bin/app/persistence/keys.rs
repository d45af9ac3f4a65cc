//! Which key of the browser's storage each piece of work is saved under. Plain Rust.
//!
//! Only one tab ever writes to a key. A host's pages share one storage, so keys hold the page's path.

// Version 0.1 wrote its keys without a path. Any page may read them, and none writes to them.
pub const UNSCOPED_WORK: &str = "sitelab:work:";
pub const UNSCOPED_TAB: &str = "sitelab:tab";

/// The keys of the page at one path.
pub struct Scope(String);

impl Scope {
    /// A folder and its `index.html` are one page.
    pub fn of(path: &str) -> Self {
        let page = path.strip_suffix("index.html").filter(|folder| folder.ends_with('/')).unwrap_or(path);
        Self(format!("sitelab:{page}:"))
    }

    pub fn work_prefix(&self) -> String {
        format!("{}work:", self.0)
    }

    pub fn tab(&self) -> String {
        format!("{}tab", self.0)
    }

    pub fn assignments(&self) -> String {
        format!("{}assignments", self.0)
    }

    pub fn submissions(&self) -> String {
        format!("{}submissions", self.0)
    }

    pub fn may_write(&self, key: &str) -> bool {
        key.starts_with(&self.work_prefix())
    }
}

/// A key for each data set that the user has worked on. Other data gets another key, and so destroys nothing.
pub struct WorkKeys(Vec<(u32, String)>);

impl WorkKeys {
    /// `opening` is the key of the work that the page opened on, if this tab owns it.
    pub fn new(opening: Option<String>) -> Self {
        Self(opening.map(|key| (0, key)).into_iter().collect())
    }

    /// `None` for data that the user has not touched, which is not saved.
    pub fn of(&self, data_set: u32) -> Option<String> {
        self.0.iter().find(|(other, _)| *other == data_set).map(|(_, key)| key.clone())
    }

    /// Gives the data set a key, unless it has one.
    pub fn claim(&mut self, data_set: u32, new_key: impl FnOnce() -> String) {
        if self.of(data_set).is_none() {
            self.0.push((data_set, new_key()));
        }
    }
}
