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
    /// Dashes on one curve. Past it the curve is drawn solid.
    pub dashes: usize,
    /// Hatch lines in one area. Past it the area is tinted.
    pub hatch_lines: usize,
    /// Tiles in one area. Past it the area is tinted.
    pub tiles: usize,
    /// Pixels in one picture.
    pub pixels: usize,
    /// Triangles of the part in one view, counting a component at each of its places. Past it
    /// components are drawn by their edges alone.
    pub triangles: usize,
    /// Other files that one file may bring in, at any depth. The rest are left out.
    pub files: usize,
    /// Bytes of those files together, when unpacked. A file that would pass it is left out.
    pub external_size: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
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
        }
    }
}
