use crate::error::Error;

/// Bounds on the work that one file may ask for. The defaults lie well above real files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Bytes that a compressed file may unpack to.
    pub unpacked_size: usize,
    /// Depth of lists within lists in one instance.
    pub list_depth: usize,
    /// Depth of mapped items, composites and other things that contain each other.
    pub mapping_depth: usize,
    /// Items in one view, after mapped items are expanded.
    pub items: usize,
    /// Degree of a B-spline curve.
    pub curve_degree: usize,
    /// Dashes on one curve. A curve with more is drawn solid.
    pub dashes: usize,
    /// Hatch lines in one area. An area with more is tinted instead.
    pub hatch_lines: usize,
    /// Tiles in one area. An area with more is tinted instead.
    pub tiles: usize,
    /// Pixels in one picture.
    pub pixels: usize,
    /// Triangles of the part in one view, counting a component at each of its places. Past this
    /// limit, components are drawn by their edges alone.
    pub triangles: usize,
    /// Other files that one file may bring in, at any depth. The rest are left out.
    pub files: usize,
    /// Unpacked bytes of all the files that one file brings in. A file that would pass this limit
    /// is left out.
    pub external_size: usize,
    /// Pixels of the scans that one drawing names, together. A scan that would pass this limit is
    /// left out.
    pub scan_pixels: usize,
    /// Bytes that the scans of one drawing take together, with the room to decode each. A scan that
    /// would pass this limit is left out.
    pub scan_size: usize,
    /// Rows of one inspection report, whether it is written or read. A longer one is refused.
    pub report_rows: usize,
}

impl Limits {
    /// Each limit's name, as the command line spells it, and its value.
    pub fn all(mut self) -> impl Iterator<Item = (&'static str, usize)> {
        self.named().map(|(name, value)| (name, *value)).into_iter()
    }

    /// Sets a limit by its name, such as `hatch-lines` or `hatch_lines`. An unknown name fails with
    /// [`Error::Argument`].
    pub fn set(&mut self, name: &str, value: usize) -> Result<(), Error> {
        let known = self.named().into_iter().find(|(own, _)| *own == name.replace('_', "-"));
        known.map(|(_, own)| *own = value).ok_or_else(|| {
            let all: Vec<_> =
                Self::default().all().map(|(name, value)| format!("{name}={value}")).collect();
            Error::Argument(format!("the limits are {}", all.join(", ")))
        })
    }

    fn named(&mut self) -> [(&'static str, &mut usize); 15] {
        [
            ("unpacked-size", &mut self.unpacked_size),
            ("list-depth", &mut self.list_depth),
            ("mapping-depth", &mut self.mapping_depth),
            ("items", &mut self.items),
            ("curve-degree", &mut self.curve_degree),
            ("dashes", &mut self.dashes),
            ("hatch-lines", &mut self.hatch_lines),
            ("tiles", &mut self.tiles),
            ("pixels", &mut self.pixels),
            ("triangles", &mut self.triangles),
            ("files", &mut self.files),
            ("external-size", &mut self.external_size),
            ("scan-pixels", &mut self.scan_pixels),
            ("scan-size", &mut self.scan_size),
            ("report-rows", &mut self.report_rows),
        ]
    }
}

impl Default for Limits {
    fn default() -> Self {
        let usual = Self {
            unpacked_size: 1 << 30,
            list_depth: 64,
            mapping_depth: 64,
            items: 5_000_000,
            curve_degree: 32,
            dashes: 100_000,
            hatch_lines: 100_000,
            tiles: 100_000,
            pixels: 1_000_000_000,
            triangles: 50_000_000,
            files: 10_000,
            external_size: 1 << 31,
            scan_pixels: 700_000_000,
            scan_size: 1 << 30,
            report_rows: 100_000,
        };
        if usize::BITS > 32 {
            return usual;
        }
        // All must fit in 4 GB, as in a browser.
        Self {
            unpacked_size: 1 << 29,
            items: 1_500_000,
            pixels: 100_000_000,
            triangles: 20_000_000,
            external_size: 1 << 29,
            scan_size: 1 << 29,
            ..usual
        }
    }
}
