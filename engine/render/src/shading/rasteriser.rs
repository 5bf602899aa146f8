//! Draws faces on the CPU, into one tile of a picture, as `faces.wgsl` does on the GPU.
//!
//! It follows a GPU's rules, so that the two agree. Vertices are snapped to 1/256 of a pixel and
//! the edge functions are integers, so triangles that share an edge leave no gap and never overlap.
//! Each pixel has the standard four samples, with their own depths, and is lit once for each
//! triangle. A fifth sample at its centre makes the depth image. A tile is drawn by one thread, in
//! the scene's order, so the bytes do not depend on the number of threads.

use callout_core::scene::{Body, Colour, Viewport};
use glam::{DMat3, DMat4, DVec3, DVec4, Vec3, Vec4, Vec4Swizzles};

use super::colours::channels;
use super::light::{lit, positive};
use super::{BodyColours, DepthImage, Projection, Shading, blend_order};

/// Premultiplied RGBA.
pub type Pixel = [u8; 4];

/// A tile is small enough for its samples to stay in the cache, and for threads to share a picture.
pub(crate) const TILE_SIZE: [u32; 2] = [256, 64];
const SUBPIXELS: i64 = 256;
/// The positions of the four samples from the centre of a pixel, in subpixels.
const SAMPLES: [[i64; 2]; 4] = [[-32, -96], [96, -32], [-96, 32], [32, 96]];
/// Triangles are clipped to this many pixels around the tile, so that edge functions fit 64 bits.
const GUARD_BAND: f64 = (1 << 20) as f64;
/// A face is pushed back by its slope over this many pixels: half of one, and a margin.
const SLOPE_REACH: f64 = 0.6;
/// A face is also pushed back by this share of its nearness, for the rounding of `f32`.
const ROUNDING: f64 = 4e-6;
/// A decal is brought nearer by its slack, the rounding, and this many pixels for the snapping.
const DECAL_PIXELS: f64 = 0.0625;
/// A decal that is seen aslant is brought nearer still, by 1 / cosine. This is the least cosine.
const DECAL_COSINE: f64 = 0.2;

/// Which sides of faces are being drawn.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sides {
    Opaque,
    TranslucentBack,
    TranslucentFront,
}

#[derive(Clone, Copy)]
struct Vertex {
    /// Homogeneous (pixel x, pixel y, nearness, w).
    position: DVec4,
    /// The viewport's own depth, times w.
    depth: f64,
    normal: Vec3,
}

/// What the triangles of one placed face share.
struct Face {
    colours: [Colour; 2],
    /// How far behind the triangles an exact edge may lie, in the scene's millimetres.
    slack: f64,
    is_decal: bool,
    is_mirrored: bool,
    /// Whether other faces hide all of its back.
    is_enclosed: bool,
    sides: Sides,
}

struct Framebuffer<'a> {
    shading: &'a Shading<'a>,
    viewport: &'a Viewport,
    projection: Projection,
    rates: DVec3,
    size: [i64; 2],
    /// Each of these has an entry for each pixel. They start as zeros, which cost least to make.
    nearness: Vec<[f32; 4]>,
    colours: Vec<[u32; 4]>,
    /// The nearness at the pixel's centre.
    centres: Vec<f32>,
    limits: Vec<f32>,
    slopes: Vec<[f32; 2]>,
}

impl Shading<'_> {
    /// The faces in a tile, in rows from the top, and their depth.
    pub fn rasterise(&self, viewport: &Viewport) -> (Vec<Pixel>, DepthImage) {
        let projection = Projection::new(viewport, self.bounds(), None);
        let size = viewport.size().map(|side| side as usize);
        let count = size[0] * size[1];
        let mut tile = Framebuffer {
            shading: self,
            viewport,
            projection,
            rates: projection.rates(),
            size: viewport.size().map(i64::from),
            nearness: vec![[0.0; 4]; count],
            colours: vec![[0; 4]; count],
            centres: vec![0.0; count],
            limits: vec![0.0; count],
            slopes: vec![[0.0; 2]; count],
        };
        let bodies = self.bodies_in(viewport);
        bodies.iter().for_each(|&(body, colours)| tile.body(body, colours, Sides::Opaque));
        for (body, colours) in blend_order(&bodies, &projection).into_iter().map(|i| bodies[i]) {
            tile.body(body, colours, Sides::TranslucentBack);
            tile.body(body, colours, Sides::TranslucentFront);
        }
        let Framebuffer { colours, limits, slopes, .. } = tile;
        (colours.iter().map(mean).collect(), DepthImage { projection, size, limits, slopes })
    }
}

/// Two channels are summed at once, each in 16 bits.
fn mean(&[a, b, c, d]: &[u32; 4]) -> Pixel {
    const LANES: u32 = 0x00ff_00ff;
    let half = |shift: u32| {
        let lanes = |colour: u32| colour >> shift & LANES;
        ((lanes(a) + lanes(b) + lanes(c) + lanes(d) + 0x0002_0002) >> 2 & LANES) << shift
    };
    (half(0) | half(8)).to_le_bytes()
}

impl Framebuffer<'_> {
    fn body(&mut self, body: &Body, colours: &BodyColours, sides: Sides) {
        let (shading, mesh, placement) = (self.shading, body.mesh(), body.placement());
        let to_pixels = self.projection.to_pixels * DMat4::from(placement);
        let to_depth = DMat4::from(placement).transpose() * self.projection.to_depth;
        let scale = placement.matrix3.x_axis.length();
        let to_eye = (self.projection.to_eye * placement.matrix3 / scale).as_mat3();
        let is_mirrored = self.projection.is_mirrored != (placement.matrix3.determinant() < 0.0);
        let vertex = |index: u32| {
            let point = mesh.positions()[index as usize].extend(1.0);
            let normal = to_eye * mesh.normals()[index as usize];
            Vertex { position: to_pixels * point, depth: to_depth.dot(point), normal }
        };
        let is_unclipped = mesh.bounds.corners().iter().all(|corner| {
            let (position, depth) =
                (to_pixels * corner.extend(1.0), to_depth.dot(corner.extend(1.0)));
            Vertex { position, depth, normal: Vec3::ZERO }.distances()[..3]
                .iter()
                .all(|&it| it >= 0.0)
        });
        // Most triangles of a face lie in other tiles, which is told from their corners alone.
        let rows = [0, 1, 3].map(|row| to_pixels.row(row));
        let ends = self.size.map(|side| side as f64 + 1.0);
        let may_touch = |triangle: &&[u32; 3]| {
            let corners = triangle.map(|index| mesh.positions()[index as usize].extend(1.0));
            let w = corners.map(|corner| rows[2].dot(corner));
            let is_beyond = |axis: usize| {
                let at = corners.map(|corner| rows[axis].dot(corner));
                (0..3).all(|i| at[i] < -w[i]) || (0..3).all(|i| at[i] > ends[axis] * w[i])
            };
            !is_beyond(1) && !is_beyond(0)
        };
        let is_closed = colours.is_opaque && is_unclipped;
        let faces = mesh.faces().iter().zip(&shading.analyses.of(mesh).faces);
        for ((own, analysis), &colours) in faces.zip(&shading.colours.sides[colours.first..]) {
            let (slack, is_enclosed) = (analysis.slack * scale, is_closed && own.solid.is_some());
            let face = Face {
                colours,
                slack,
                is_decal: analysis.is_decal,
                is_mirrored,
                is_enclosed,
                sides,
            };
            let seen = || self.viewport.pixel_bounds(analysis.bounds.transformed(&placement));
            if [true, false].iter().any(|&is_front| face.colour(is_front).is_some())
                && seen().intersects(self.viewport.rect())
            {
                for triangle in mesh.triangles()[own.triangles()].iter().filter(may_touch) {
                    self.clip(triangle.map(vertex), &face);
                }
            }
        }
    }

    fn clip(&mut self, corners: [Vertex; 3], face: &Face) {
        let inside = corners.each_ref().map(Vertex::distances);
        if inside.as_flattened().iter().all(|&distance| distance >= 0.0) {
            return self.triangle(corners, face);
        }
        let mut polygon = corners.to_vec();
        for plane in 0..inside[0].len() {
            let whole = std::mem::take(&mut polygon);
            for (a, b) in whole.iter().zip(whole.iter().cycle().skip(1)) {
                let [from, to] = [a, b].map(|vertex| vertex.distances()[plane]);
                polygon.extend((from >= 0.0).then_some(*a));
                // An edge is always cut from the inside out, so that neighbours cut it at one
                // point.
                if from >= 0.0 && to < 0.0 {
                    polygon.push(a.lerp(b, from / (from - to)));
                } else if to >= 0.0 && from < 0.0 {
                    polygon.push(b.lerp(a, to / (to - from)));
                }
            }
        }
        for last in 2..polygon.len() {
            self.triangle([polygon[0], polygon[last - 1], polygon[last]], face);
        }
    }

    fn triangle(&mut self, mut corners: [Vertex; 3], face: &Face) {
        let mut points = corners.map(|Vertex { position, .. }| {
            let subpixels = position.xy() * (SUBPIXELS as f64 / position.w);
            let reach = 2.0 * GUARD_BAND * SUBPIXELS as f64;
            subpixels.to_array().map(|c| (c + 0.5).clamp(-reach, reach).floor() as i64)
        });
        let [a, b, c] = points;
        let first = [0, 1].map(|i| (a[i].min(b[i]).min(c[i]) / SUBPIXELS).max(0));
        let last =
            [0, 1].map(|i| a[i].max(b[i]).max(c[i]).div_euclid(SUBPIXELS).min(self.size[i] - 1));
        let area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
        // With y down, a triangle that looks anticlockwise has a negative area.
        let is_front = (area < 0) != face.is_mirrored;
        let is_seen = area != 0 && first[0] <= last[0] && first[1] <= last[1];
        let Some(colour) = face.colour(is_front).filter(|_| is_seen) else { return };
        if area < 0 {
            corners.swap(1, 2);
            points.swap(1, 2);
        }

        // Each edge function is the barycentric weight of the opposite corner, times the area.
        let edges = [0, 1, 2].map(|i| Edge::new(points[(i + 1) % 3], points[(i + 2) % 3]));
        let per_corner = |value: &dyn Fn(&Vertex) -> f64| {
            DVec3::from(corners.each_ref().map(|own| value(own) / own.position.w))
                / area.abs() as f64
        };
        let (true_nearness, reciprocal_w) =
            (per_corner(&|own| own.position.z), per_corner(&|_| 1.0));
        let nearness = match face.is_decal {
            true => true_nearness + per_corner(&|own| own.lift(face.slack, self.rates)),
            false => true_nearness,
        };
        let gradient = |axis: usize| nearness.dot(edges.map(|edge| edge.step[axis] as f64).into());
        let [dx, dy] = [gradient(0), gradient(1)];
        let sample_offsets =
            Vec4::from(SAMPLES.map(|[x, y]| (dx * x as f64 + dy * y as f64) as f32));
        // The least value of each edge function at a pixel's centre that puts each sample inside,
        // and the least that puts all of them inside.
        let needed = SAMPLES.map(|sample| edges.map(|edge| edge.least - edge.rise(sample)));
        let needed_by_all = [0, 1, 2].map(|i| needed.iter().fold(1, |most, own| own[i].max(most)));
        let [dx, dy] = [dx, dy].map(|slope| slope * SUBPIXELS as f64);
        let steepness = self.rates.z * (dx * dx + dy * dy).sqrt();

        let facing = if is_front { 1.0 } else { -1.0 };
        let [na, nb, nc] = corners.map(|own| own.normal.as_dvec3() * (facing / own.position.w));
        let (normals, is_lit) = (DMat3::from_cols(na, nb, nc), self.shading.is_lit());
        let (albedo, opacity) = (channels(colour), f32::from(colour.a));
        let shade = |weights: DVec3| {
            let normal = (normals * weights).normalize_or_zero().as_vec3();
            let seen = if is_lit { lit(albedo, normal) } else { albedo };
            // `Vec4` has SIMD instructions on every target, where `Vec3` has none.
            let channels = seen.extend(1.0).min(Vec4::ONE) * opacity + 0.5;
            let [r, g, b, a] = channels.to_array().map(|channel| channel as i32 as u32);
            r | g << 8 | b << 16 | a << 24
        };
        let is_flat = !is_lit || corners.iter().all(|own| own.normal == corners[0].normal);
        let (flat_colour, is_opaque) =
            (is_flat.then(|| shade(DVec3::ONE)), face.sides == Sides::Opaque);

        let (slope, slope_bias) = ([dx as f32, dy as f32], SLOPE_REACH * (dx.abs() + dy.abs()));
        let per_mm = |centre: f64| {
            let along = self.rates.x + self.rates.y * centre;
            (along * along + steepness * steepness).sqrt()
        };
        // In a parallel projection it is the same for the whole triangle.
        let even_per_mm = (self.rates.y == 0.0).then(|| per_mm(0.0));
        let (least, steps) = (edges.map(|it| it.least), edges.map(|it| it.step[0] * SUBPIXELS));

        for y in first[1]..=last[1] {
            let [left, right] =
                edges.iter().fold([first[0], last[0]], |span, edge| edge.narrow(span, y));
            if left > right {
                continue;
            }
            let row = (y * self.size[0] + left) as usize..(y * self.size[0] + right + 1) as usize;
            let samples = self.nearness[row.clone()].iter_mut().zip(&mut self.colours[row.clone()]);
            let depths = self.limits[row.clone()].iter_mut().zip(&mut self.slopes[row.clone()]);
            let pixels = samples.zip(self.centres[row].iter_mut().zip(depths));
            let mut next = edges.map(|edge| edge.at(left, y));
            for ((samples, colours), (nearest, (limit, kept_slope))) in pixels {
                let [a, b, c] = next;
                next = [a + steps[0], b + steps[1], c + steps[2]];
                let reaches =
                    |least: &[i64; 3]| (a >= least[0]) & (b >= least[1]) & (c >= least[2]);
                let weights = DVec3::new(a as f64, b as f64, c as f64);
                let centre = nearness.dot(weights) as f32;
                let (own, before) = (sample_offsets + centre, Vec4::from(*samples));
                let mut drawn = own.cmpgt(before).bitmask();
                if drawn != 0 && !reaches(&needed_by_all) {
                    drawn &= (0..4).map(|i| u32::from(reaches(&needed[i])) << i).sum::<u32>();
                }
                if drawn != 0 {
                    let colour = flat_colour.unwrap_or_else(|| shade(weights));
                    if drawn == 0b1111 && is_opaque {
                        (*colours, *samples) = ([colour; 4], own.into());
                    } else {
                        for i in (0..4).filter(|i| drawn >> i & 1 == 1) {
                            let blended = over(colour.to_le_bytes(), colours[i].to_le_bytes());
                            colours[i] = u32::from_le_bytes(blended);
                            samples[i] = if is_opaque { own[i] } else { samples[i] };
                        }
                    }
                }
                if is_opaque && centre > *nearest && reaches(&least) {
                    (*nearest, *kept_slope) = (centre, slope);
                    let centre = true_nearness.dot(weights);
                    let per_mm = even_per_mm.unwrap_or_else(|| per_mm(centre));
                    let bias = face.slack * per_mm * reciprocal_w.dot(weights) + slope_bias;
                    *limit = positive((centre * (1.0 - ROUNDING) - bias) as f32);
                }
            }
        }
    }
}

impl Face {
    /// The colour of one side. `None` if that side is not drawn in this pass.
    fn colour(&self, is_front: bool) -> Option<Colour> {
        let colour = self.colours[usize::from(!is_front)];
        let sides = match (colour.a, is_front) {
            (0, _) => return None,
            (_, false) if self.is_enclosed => return None,
            (u8::MAX, _) => Sides::Opaque,
            (_, true) => Sides::TranslucentFront,
            (_, false) => Sides::TranslucentBack,
        };
        (sides == self.sides).then_some(colour)
    }
}

impl Vertex {
    /// The vertex's distance from each clipping plane, positive inside.
    fn distances(&self) -> [f64; 7] {
        let [x, y, nearness, w] = self.position.to_array();
        let guard = GUARD_BAND * w;
        [w - nearness, self.depth, w - self.depth, guard - x, guard + x, guard - y, guard + y]
    }

    /// What is added to the nearness of a decal, times w.
    fn lift(&self, slack: f64, rates: DVec3) -> f64 {
        let [_, _, nearness, w] = self.position.abs().to_array();
        let cosine = f64::from(self.normal.z).abs().max(DECAL_COSINE);
        let millimetres = (slack + DECAL_PIXELS * w / rates.z) / cosine;
        millimetres * (rates.x + rates.y * (nearness / w).min(1.0)) + ROUNDING * nearness
    }

    fn lerp(&self, other: &Self, share: f64) -> Self {
        Self {
            position: self.position.lerp(other.position, share),
            depth: self.depth + (other.depth - self.depth) * share,
            normal: self.normal.lerp(other.normal, share as f32),
        }
    }
}

/// A linear function of a point in subpixels, positive on the inner side of a triangle's edge.
#[derive(Clone, Copy)]
struct Edge {
    step: [i64; 2],
    /// The function's value at the centre of the first pixel.
    origin: i64,
    /// The least value inside. A sample on a shared edge belongs to just one of its triangles.
    least: i64,
}

impl Edge {
    fn new(from: [i64; 2], to: [i64; 2]) -> Self {
        let step @ [x, y] = [from[1] - to[1], to[0] - from[0]];
        let is_top_or_left = x > 0 || (x == 0 && y > 0);
        let origin = x * (SUBPIXELS / 2 - from[0]) + y * (SUBPIXELS / 2 - from[1]);
        Self { step, origin, least: i64::from(!is_top_or_left) }
    }

    /// The change in the function over an offset in subpixels.
    fn rise(&self, [x, y]: [i64; 2]) -> i64 {
        self.step[0] * x + self.step[1] * y
    }

    /// The function's value at the centre of a pixel.
    fn at(&self, x: i64, y: i64) -> i64 {
        self.origin + self.rise([x, y]) * SUBPIXELS
    }

    /// Leaves out the columns of a row that lie wholly outside.
    fn narrow(&self, [left, right]: [i64; 2], y: i64) -> [i64; 2] {
        let most = self.at(0, y) + (self.step[0].abs() + self.step[1].abs()) * (SUBPIXELS / 2);
        match self.step[0] * SUBPIXELS {
            0 => [left, right],
            rise if rise > 0 => [left.max(-most.div_euclid(rise)), right],
            fall => [left, right.min(most.div_euclid(-fall))],
        }
    }
}

/// Source-over compositing.
#[inline]
pub(crate) fn over(above: Pixel, beneath: Pixel) -> Pixel {
    let through = u16::from(u8::MAX - above[3]);
    let kept = |channel: usize| ((u16::from(beneath[channel]) * through + 127) / 255) as u8;
    match above[3] {
        0 => beneath,
        u8::MAX => above,
        _ => std::array::from_fn(|channel| above[channel].saturating_add(kept(channel))),
    }
}
