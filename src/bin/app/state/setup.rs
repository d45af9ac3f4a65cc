//! How a lecturer's link sets up the page: what is hidden, what is locked, and the size of type.

use sitelab::{Draft, Invalid};

/// Each part's name in links, and its label.
pub const HIDEABLE: [(&str, &str); 6] = [
    ("question", "Model picker"),
    ("settings", "Settings"),
    ("tools", "Map tools"),
    ("result", "Result"),
    ("drawer", "Tables and charts"),
    ("menus", "Menus"),
];
pub const LOCKABLE: [(&str, &str); 3] = [("question", "Model"), ("settings", "Its settings"), ("sites", "Sites")];

#[derive(Clone, Default, PartialEq)]
pub struct Setup {
    pub hidden: Vec<&'static str>,
    pub locked: Vec<&'static str>,
    pub is_large: bool,
    /// Only the map, the headline and the model's settings, in large type.
    pub is_presenting: bool,
    /// Whether the page is in a frame of another, and needs no header.
    pub is_embedded: bool,
}

/// A parameter of a link's fragment: `#s=…&hide=settings,drawer&large`.
pub fn parameter<'a>(fragment: &'a str, name: &str) -> Option<&'a str> {
    let pairs = fragment.trim_start_matches('#').split('&').map(|pair| pair.split_once('=').unwrap_or((pair, "")));
    pairs.into_iter().find(|(key, _)| *key == name).map(|(_, value)| value)
}

impl Setup {
    pub fn read(fragment: &str) -> Self {
        let listed = |name: &str, known: &[(&'static str, &str)]| {
            let list = parameter(fragment, name).unwrap_or("").replace("%2C", ",");
            known.iter().map(|(part, _)| *part).filter(|part| list.split(',').any(|one| one == *part)).collect()
        };
        let is_on = |name| parameter(fragment, name).is_some_and(|value| value != "0");
        Self {
            hidden: listed("hide", &HIDEABLE),
            locked: listed("lock", &LOCKABLE),
            is_large: is_on("large"),
            is_presenting: is_on("present"),
            is_embedded: is_on("embed"),
        }
    }

    /// As parameters of a fragment.
    pub fn write(&self) -> Vec<String> {
        let lists = [("hide", &self.hidden), ("lock", &self.locked)].into_iter().filter(|(_, parts)| !parts.is_empty());
        let flags = [("large", self.is_large), ("present", self.is_presenting), ("embed", self.is_embedded)]
            .into_iter()
            .filter(|(_, is_on)| *is_on);
        lists
            .map(|(name, parts)| format!("{name}={}", parts.join(",")))
            .chain(flags.map(|(name, _)| format!("{name}=1")))
            .collect()
    }

    pub fn locks(&self, part: &str) -> bool {
        self.locked.contains(&part)
    }

    fn has_large_type(&self) -> bool {
        self.is_large || self.is_presenting
    }

    /// How much to enlarge what is drawn, to match the type.
    pub fn magnification(&self) -> f64 {
        if self.has_large_type() { 1.28 } else { 1.0 }
    }

    pub fn classes(&self) -> String {
        let flags =
            [("large", self.has_large_type()), ("presenting", self.is_presenting), ("embedded", self.is_embedded)]
                .into_iter()
                .filter(|(_, is_on)| *is_on);
        let hidden = self.hidden.iter().map(|part| format!(" without-{part}"));
        hidden
            .chain(flags.map(|(class, _)| format!(" {class}")))
            .fold("app".to_owned(), |classes, class| classes + &class)
    }

    /// Refuses an edit that touches something locked, by whichever control it came.
    pub fn allow(&self, old: &Draft, new: &Draft) -> Result<(), Invalid> {
        let is_switch = old.model.kind != new.model.kind;
        let locked = if self.locks("question") && is_switch {
            "the model"
        } else if self.locks("settings")
            && !is_switch
            && (&old.model, old.transport_rate, &old.metric) != (&new.model, new.transport_rate, &new.metric)
        {
            "this setting"
        } else if self.locks("sites") && (old.sites != new.sites || (!is_switch && old.scenarios != new.scenarios)) {
            "the data"
        } else {
            return Ok(());
        };
        Err(Invalid::new(locked, "is locked by the link that opened this page"))
    }
}
