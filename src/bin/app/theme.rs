//! The colours of maps and charts. They are written into each drawing, so that an exported one stands alone.

#[derive(PartialEq)]
pub struct Theme {
    pub paper: &'static str,
    pub sea: &'static str,
    pub land: &'static str,
    /// The land around the country that the sites are in.
    pub abroad: &'static str,
    pub border: &'static str,
    pub ink: &'static str,
    pub muted: &'static str,
    pub faint: &'static str,
    pub accent: &'static str,
    pub alarm: &'static str,
    /// For DCs. After Okabe and Ito, and Paul Tol, whose colours stay apart for colour-blind viewers.
    pub palette: [&'static str; COLOURS],
}

pub const COLOURS: usize = 10;

pub const LIGHT: Theme = Theme {
    paper: "#ffffff",
    sea: "#d9e8f4",
    land: "#fdfdfb",
    abroad: "#eeeeea",
    border: "#c5cdd6",
    ink: "#18212d",
    muted: "#566273",
    faint: "#9aa5b3",
    accent: "#0b62a4",
    alarm: "#b3261e",
    palette: [
        "#0072b2", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#56b4e9", "#332288", "#999933", "#882255", "#44aa99",
    ],
};

pub const DARK: Theme = Theme {
    paper: "#151a21",
    sea: "#0d1824",
    land: "#262e39",
    abroad: "#232528",
    border: "#3f4b5a",
    ink: "#e8edf3",
    muted: "#a3afbe",
    faint: "#6d7a8b",
    accent: "#6cb8f2",
    alarm: "#ff9188",
    palette: [
        "#3d9be0", "#f0b030", "#2fc095", "#e092bd", "#f07a30", "#99ddff", "#9d8df1", "#c9c95a", "#d9608f", "#7fd6c8",
    ],
};
