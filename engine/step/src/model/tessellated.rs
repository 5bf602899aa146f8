//! Tessellated items: curves, triangles and dots given by their places in a list of coordinates.

use std::collections::HashMap;
use std::rc::Rc;

use callout_core::diagnostic::{Code, Diagnostics};
use callout_core::geometry::Path;
use callout_core::id::InstanceId;
use callout_core::limits::Limits;
use glam::{DAffine3, DVec3};

use super::nesting::Nesting;
use super::placement::{coordinates, placement};
use crate::part21::{Instance, Result, Value, attr, entity};

/// All that a tessellated item draws, in the file's own unit.
#[derive(Clone, Debug, Default)]
pub struct Tessellation {
    pub curves: Path,
    /// The corners of the triangles.
    pub points: Vec<DVec3>,
    pub triangles: Vec<[u32; 3]>,
    pub dots: Vec<DVec3>,
}

/// Decodes an item and all that it holds. A bad child costs only itself.
pub(crate) fn tessellation(
    item: Instance,
    limits: &Limits,
    diagnostics: &mut Diagnostics,
) -> Tessellation {
    CoordinateLists::default().tessellation(item, limits, diagnostics)
}

/// A cache of decoded `coordinates_list`s. Keep one for as long as items may share a list.
#[derive(Default)]
pub struct CoordinateLists(HashMap<InstanceId, Result<Rc<[DVec3]>>>);

impl CoordinateLists {
    /// Decodes an item as [`tessellation`] does, reusing the lists in this cache.
    pub fn tessellation(
        &mut self,
        item: Instance,
        limits: &Limits,
        diagnostics: &mut Diagnostics,
    ) -> Tessellation {
        let nesting = Nesting::new(limits);
        let mut walk = Walk { lists: self, nesting, diagnostics, drawn: Tessellation::default() };
        let result = walk.item(item, DAffine3::IDENTITY);
        walk.diagnostics.keep(result);
        walk.drawn
    }

    fn get(&mut self, list: Instance) -> Result<Rc<[DVec3]>> {
        let decode = || {
            let rows = list.get(attr!("coordinates_list.position_coords"))?.list()?;
            rows.map(|row| coordinates(list, row)).collect()
        };
        self.0.entry(list.id()).or_insert_with(decode).clone()
    }
}

struct Walk<'w> {
    lists: &'w mut CoordinateLists,
    nesting: Nesting,
    diagnostics: &'w mut Diagnostics,
    drawn: Tessellation,
}

impl Walk<'_> {
    fn item(&mut self, item: Instance, mut frame: DAffine3) -> Result<()> {
        self.nesting.spend(item, Nesting::VISIT)?;
        if item.is(entity!("repositioned_tessellated_item")) {
            let location = item.get(attr!("repositioned_tessellated_item.location"))?;
            frame *= placement(location.instance()?)?;
        }
        if let Some(children) = children(item)? {
            let children = children.list()?;
            self.nesting.enter(item)?;
            for child in children {
                let result = child.instance().and_then(|child| self.item(child, frame));
                self.diagnostics.keep(result);
                if self.nesting.is_spent() {
                    break;
                }
            }
            self.nesting.leave();
            Ok(())
        } else if item.is(entity!("tessellated_curve_set")) {
            let list = self.list(item.get(attr!("tessellated_curve_set.coordinates"))?)?;
            for strip in item.get(attr!("tessellated_curve_set.line_strips"))?.list()? {
                let points = self.pick(item, &list, strip, &frame)?;
                self.drawn.curves.append(&Path::strip(points));
            }
            Ok(())
        } else if item.is(entity!("tessellated_edge")) {
            let list = self.list(item.get(attr!("tessellated_edge.coordinates"))?)?;
            let strip = item.get(attr!("tessellated_edge.line_strip"))?;
            let points = self.pick(item, &list, strip, &frame)?;
            let cubic = item.is(entity!("cubic_bezier_tessellated_edge"));
            self.drawn.curves.append(&if cubic {
                cubic_path(&points)
            } else {
                Path::strip(points)
            });
            Ok(())
        } else if item.is(entity!("tessellated_point_set")) {
            let list = self.list(item.get(attr!("tessellated_point_set.coordinates"))?)?;
            let chosen = item.get(attr!("tessellated_point_set.point_list"))?;
            let dots = self.pick(item, &list, chosen, &frame)?;
            self.drawn.dots.extend(dots);
            Ok(())
        } else if item.is(entity!("tessellated_vertex")) {
            let list = self.list(item.get(attr!("tessellated_vertex.coordinates"))?)?;
            let i = index(item, item.get(attr!("tessellated_vertex.point_index"))?, list.len())?;
            self.drawn.dots.push(frame.transform_point3(list[i]));
            Ok(())
        } else if item.is(entity!("coordinates_list")) {
            // Some sets list their coordinates beside the children that use them.
            Ok(())
        } else {
            self.surface(item, &frame)
        }
    }

    fn surface(&mut self, item: Instance, frame: &DAffine3) -> Result<()> {
        let Facets { coordinates, pnindex, runs } = facets(item)?;
        let list = self.list(coordinates)?;
        let pnindex = pnindex.map_or(Ok(Vec::new()), |chosen| indices(item, chosen, list.len()))?;
        let count = if pnindex.is_empty() { list.len() } else { pnindex.len() };
        self.nesting.spend(item, pnindex.len() / 3)?;
        let mut triangles: Vec<[usize; 3]> = Vec::new();
        for (kind, lists) in runs {
            for run in lists.list()? {
                let mut run = indices(item, run, count)?;
                run.iter_mut().for_each(|i| *i = pnindex.get(*i).copied().unwrap_or(*i));
                kind.triangles(&run, &mut triangles);
            }
        }
        self.nesting.spend(item, triangles.len())?;
        // A strip turns a corner by repeating a point.
        triangles.retain(|&[a, b, c]| a != b && b != c && c != a);

        let mut used: Vec<usize> = triangles.as_flattened().to_vec();
        used.sort_unstable();
        used.dedup();
        let first = self.drawn.points.len();
        let renumbered = |i: usize| (first + used.partition_point(|&other| other < i)) as u32;
        self.drawn.triangles.extend(triangles.iter().map(|triangle| triangle.map(renumbered)));
        self.drawn.points.extend(used.iter().map(|&i| frame.transform_point3(list[i])));
        Ok(())
    }

    fn list(&mut self, reference: Value) -> Result<Rc<[DVec3]>> {
        self.lists.get(reference.instance()?)
    }

    fn pick(
        &mut self,
        item: Instance,
        list: &[DVec3],
        chosen: Value,
        frame: &DAffine3,
    ) -> Result<Vec<DVec3>> {
        let point = |i| Ok(frame.transform_point3(list[index(item, i, list.len())?]));
        let points = chosen.list()?.map(point).collect::<Result<Vec<_>>>()?;
        self.nesting.spend(item, points.len())?;
        Ok(points)
    }
}

/// The list of items in a set, solid, shell or wire.
pub(super) fn children(item: Instance) -> Result<Option<Value>> {
    let containers = [
        (entity!("tessellated_geometric_set"), attr!("tessellated_geometric_set.children")),
        (entity!("tessellated_solid"), attr!("tessellated_solid.items")),
        (entity!("tessellated_shell"), attr!("tessellated_shell.items")),
        (entity!("tessellated_wire"), attr!("tessellated_wire.items")),
    ];
    let found = containers.into_iter().find(|&(container, _)| item.is(container));
    found.map(|(_, children)| item.get(children)).transpose()
}

/// The attributes that the five kinds of triangulated face and set have in common.
struct Facets<'a> {
    coordinates: Value<'a>,
    pnindex: Option<Value<'a>>,
    runs: Vec<(Run, Value<'a>)>,
}

/// How a list of indices makes triangles. A single triangle is a short strip.
#[derive(Clone, Copy)]
enum Run {
    Strip,
    Fan,
    /// The ten control points of a cubic triangle, drawn flat between its corners.
    Cubic,
}

impl Run {
    fn triangles(self, run: &[usize], triangles: &mut Vec<[usize; 3]>) {
        match self {
            Self::Strip => triangles.extend(
                run.windows(3)
                    .enumerate()
                    .map(|(i, corners)| [corners[i % 2], corners[1 - i % 2], corners[2]]),
            ),
            Self::Fan => triangles.extend(run.windows(3).map(|last| [run[0], last[1], last[2]])),
            Self::Cubic if run.len() == 10 => triangles.push([run[0], run[3], run[9]]),
            Self::Cubic => {}
        }
    }
}

fn facets(item: Instance) -> Result<Facets> {
    let (pnindex, runs) = if item.is(entity!("complex_triangulated_surface_set")) {
        let strips = attr!("complex_triangulated_surface_set.triangle_strips");
        let fans = attr!("complex_triangulated_surface_set.triangle_fans");
        let pnindex = attr!("complex_triangulated_surface_set.pnindex");
        (item.opt(pnindex)?, vec![(Run::Strip, strips), (Run::Fan, fans)])
    } else if item.is(entity!("complex_triangulated_face")) {
        let strips = attr!("complex_triangulated_face.triangle_strips");
        let fans = attr!("complex_triangulated_face.triangle_fans");
        let pnindex = attr!("complex_triangulated_face.pnindex");
        (item.opt(pnindex)?, vec![(Run::Strip, strips), (Run::Fan, fans)])
    } else if item.is(entity!("triangulated_surface_set")) {
        let triangles = attr!("triangulated_surface_set.triangles");
        (item.opt(attr!("triangulated_surface_set.pnindex"))?, vec![(Run::Strip, triangles)])
    } else if item.is(entity!("triangulated_face")) {
        let triangles = attr!("triangulated_face.triangles");
        (item.opt(attr!("triangulated_face.pnindex"))?, vec![(Run::Strip, triangles)])
    } else if item.is(entity!("cubic_bezier_triangulated_face")) {
        (None, vec![(Run::Cubic, attr!("cubic_bezier_triangulated_face.ctriangles"))])
    } else {
        let message = format!("{} is not drawn as tessellated geometry", item.type_name());
        return Err(item.warning(Code::Unsupported, message));
    };
    let coordinates = match item.is(entity!("tessellated_face")) {
        true => item.get(attr!("tessellated_face.coordinates"))?,
        false => item.get(attr!("tessellated_surface_set.coordinates"))?,
    };
    let mut facets = Facets { coordinates, pnindex, runs: Vec::new() };
    for (kind, attribute) in runs {
        facets.runs.extend(item.opt(attribute)?.map(|lists| (kind, lists)));
    }
    Ok(facets)
}

fn cubic_path(points: &[DVec3]) -> Path {
    let mut path = Path::polyline(points.first().copied());
    for piece in points.get(1..).unwrap_or_default().chunks_exact(3) {
        path.cubic_to(piece[0], piece[1], piece[2]);
    }
    path
}

fn indices(item: Instance, list: Value, count: usize) -> Result<Vec<usize>> {
    list.list()?.map(|value| index(item, value, count)).collect()
}

/// Reads an index into `count` points, and makes it count from 0. The file counts from 1.
fn index(item: Instance, value: Value, count: usize) -> Result<usize> {
    let number = value.integer()?;
    match usize::try_from(number) {
        Ok(number) if (1..=count).contains(&number) => Ok(number - 1),
        _ => Err(item.warning(Code::Geometry, format!("there is no point {number} among {count}"))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::fixture::{Fixture, assert_near};

    /// Decodes #1. The list #9 is an unused point and the unit square, anticlockwise.
    fn decoded(data: &str) -> (Tessellation, Vec<Code>) {
        let file = Fixture::new(&format!(
            "{data} #9=COORDINATES_LIST('',5,((9.,9.,9.),(0.,0.,0.),(1.,0.,0.),(1.,1.,0.),(0.,1.,0.)));"
        ));
        let mut diagnostics = Diagnostics::default();
        let drawn = tessellation(file.at(1), &Limits::default(), &mut diagnostics);
        (drawn, diagnostics.as_slice().iter().map(|diagnostic| diagnostic.code).collect())
    }

    #[test]
    fn strips_and_fans_keep_their_winding_and_only_their_points() {
        let (drawn, _) = decoded(
            "#1=COMPLEX_TRIANGULATED_SURFACE_SET('',#9,5,((0.,0.,1.)),(),((2,3,5,4)),((2,3,4,5)));",
        );
        assert_eq!(drawn.triangles, [[0, 1, 3], [3, 1, 2], [0, 1, 2], [0, 2, 3]]);
        assert_eq!(drawn.points.len(), 4);
    }

    #[test]
    fn pnindex_stands_between_triangles_and_coordinates() {
        let (drawn, _) = decoded("#1=TRIANGULATED_FACE('',#9,3,(),$,(5,3,4),((1,2,3)));");
        let corners = drawn.triangles[0].map(|i| drawn.points[i as usize].to_array());
        assert_eq!(corners, [[0.0, 1.0, 0.0], [1.0, 0.0, 0.0], [1.0, 1.0, 0.0]]);
    }

    #[test]
    fn repositioning_moves_curves_and_dots() {
        let (drawn, codes) = decoded(
            "#1=(GEOMETRIC_REPRESENTATION_ITEM()REPOSITIONED_TESSELLATED_ITEM(#2)
                 REPRESENTATION_ITEM('')TESSELLATED_GEOMETRIC_SET((#4,#5,#9))TESSELLATED_ITEM());
             #2=AXIS2_PLACEMENT_3D('',#3,#901,#902); #3=CARTESIAN_POINT('',(10.,0.,0.));
             #4=TESSELLATED_CURVE_SET('',#9,((2,3,4,5,2),(2,3)));
             #5=TESSELLATED_POINT_SET('',#9,(5));",
        );
        assert_eq!((drawn.curves.length(), codes), (5.0, vec![]));
        assert_near(drawn.curves.bounds().max, [10.0, 1.0, 1.0]);
        assert_near(drawn.dots[0], [10.0, 0.0, 1.0]);
    }

    #[test]
    fn a_bad_child_costs_only_itself() {
        let (drawn, codes) = decoded(
            "#1=TESSELLATED_GEOMETRIC_SET('',(#2,#1,#77,#3));
             #2=TESSELLATED_CURVE_SET('',#9,((2,6))); #3=TESSELLATED_CURVE_SET('',#9,((2,3)));",
        );
        assert_eq!(drawn.curves.length(), 1.0);
        assert_eq!(codes, [Code::Geometry, Code::Cycle, Code::Reference]);
    }
}
