//! Shares statements out among views.

use std::collections::BTreeMap;

use glam::{DVec2, DVec3};

use super::label::{LIST_WIDTH, listed, wrapped};
use super::pointer::{self, Pointer};
use crate::geometry::{Bounds, Camera};
use crate::id::InstanceId;
use crate::pmi::{Feature, Requirement, Statement, Unit};
use crate::sorting::Sorting;

/// Limits on what one view holds, so that its lettering stays large beside the part.
const MOST_LEADERS: usize = 10;
const MOST_ROWS: usize = 20;
const MOST_TIERS: usize = 5;
const MOST_IN_A_STACK: usize = 8;
pub(super) const LINES_IN_A_COLUMN: usize = 32;

/// The camera and the contents of one view.
#[derive(Debug)]
pub struct Plan {
    pub camera: Camera,
    /// The callouts, in reading order.
    pub(super) callouts: Vec<Callout>,
    /// The statements that have no geometry to point at. A view has either these or callouts.
    pub(super) list: Vec<InstanceId>,
}

/// A stack of statements about one feature: a dimension, then frames, then a datum.
#[derive(Debug)]
pub(super) struct Callout {
    pub rows: Vec<InstanceId>,
    pub pointer: Pointer,
    pub margin: Margin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Margin {
    LeftColumn,
    LeftTier,
    RightColumn,
    LowerTier,
}

impl Plan {
    pub fn is_list(&self) -> bool {
        self.callouts.is_empty()
    }

    /// The ids of the view's statements, in reading order.
    pub fn statements(&self) -> impl Iterator<Item = InstanceId> {
        self.callouts.iter().flat_map(|callout| &callout.rows).chain(&self.list).copied()
    }

    fn has_room_for(&self, new: &Callout) -> bool {
        let alike = self.callouts.iter().filter(|callout| callout.margin == new.margin);
        let most = if new.margin == Margin::RightColumn { MOST_LEADERS } else { MOST_TIERS };
        alike.clone().count() < most
            && alike.chain([new]).map(|it| it.rows.len()).sum::<usize>() <= MOST_ROWS
    }

    fn put_in_order(&mut self, all: Bounds) {
        let camera = self.camera;
        let has_left_tiers = self.callouts.iter().any(|callout| callout.margin == Margin::LeftTier);
        for callout in self.callouts.iter_mut().filter(|it| it.margin == Margin::RightColumn) {
            if !has_left_tiers && callout.middle(&camera).x < camera.project(all.centre()).x - 1e-6
            {
                callout.margin = Margin::LeftColumn;
            }
        }
        // Columns run downwards, and the shortest dimension has the nearest tier.
        self.callouts.order_by_key(|callout| {
            let order = match &callout.pointer {
                Pointer::Span { ends, along } => (ends[0][0] - ends[1][0]).dot(*along).abs(),
                _ => -callout.middle(&camera).y,
            };
            (callout.margin, (order * 100.0).round() as i64)
        });
    }
}

impl Callout {
    fn middle(&self, camera: &Camera) -> DVec2 {
        camera.project(match &self.pointer {
            Pointer::Leaders(tips) => {
                Bounds::around(tips.iter().flat_map(|it| it.points()).copied()).centre()
            }
            Pointer::Span { ends, .. } => ends[0][0],
            Pointer::Angle { arms, .. } => arms[0].midpoint(arms[1]),
        })
    }
}

/// The views that show each of some statements once. A list is seen through `overview`.
pub fn plan(statements: &[&Statement], usual: Unit, overview: Camera) -> Vec<Plan> {
    let all =
        Bounds::around(statements.iter().flat_map(|it| it.features()).flat_map(Feature::points));
    let (mut pointed, mut unpointed) = (Vec::new(), Vec::new());
    for stack in stacks(statements) {
        match pointer::of(stack[0], all) {
            Some((pointer, cameras)) => pointed.push((stack, pointer, cameras)),
            None => unpointed.extend(stack),
        }
    }
    // Callouts that several cameras can show are placed last, so that they can join an existing
    // view.
    pointed.order_by_key(|(.., cameras)| cameras.len());
    let mut plans: Vec<Plan> = Vec::new();
    for (stack, pointer, cameras) in pointed {
        let margin = |camera: &Camera, pointer: &Pointer| match pointer {
            Pointer::Span { along, .. } if along.dot(camera.up()).abs() > 0.5 => Margin::LeftTier,
            Pointer::Span { .. } => Margin::LowerTier,
            _ => Margin::RightColumn,
        };
        let rows = stack.iter().map(|statement| statement.id).collect();
        let mut callout = Callout { rows, pointer, margin: Margin::RightColumn };
        let found = cameras.iter().find_map(|camera| {
            callout.margin = margin(camera, &callout.pointer);
            plans
                .iter()
                .position(|plan| is_same(&plan.camera, camera) && plan.has_room_for(&callout))
        });
        match found {
            Some(found) => plans[found].callouts.push(callout),
            None => {
                callout.margin = margin(&cameras[0], &callout.pointer);
                plans.push(Plan { camera: cameras[0], callouts: vec![callout], list: Vec::new() });
            }
        }
    }
    plans.iter_mut().for_each(|plan| plan.put_in_order(all));
    plans.order_by_key(|plan| std::cmp::Reverse(plan.statements().count()));

    let mut room = 0;
    for statement in unpointed {
        let lines = wrapped(&listed(statement, usual), LIST_WIDTH).len();
        if lines > room {
            plans.push(Plan { camera: overview, callouts: Vec::new(), list: Vec::new() });
            room = 2 * LINES_IN_A_COLUMN;
        }
        room = room.saturating_sub(lines);
        plans.last_mut().into_iter().for_each(|plan| plan.list.push(statement.id));
    }
    plans
}

fn is_same(a: &Camera, b: &Camera) -> bool {
    let is_near = |a: DVec3, b| a.abs_diff_eq(b, 1e-6);
    is_near(a.right(), b.right()) && is_near(a.up(), b.up())
}

/// Puts the dimensions of a hole together, each frame under the dimension of its feature, and each
/// datum under both.
fn stacks<'a>(statements: &[&'a Statement]) -> Vec<Vec<&'a Statement>> {
    let above = |statement: &Statement| match &statement.requirement {
        Requirement::Tolerance(tolerance) => tolerance.above,
        _ => None,
    };
    let mut ordered = statements.to_vec();
    ordered.order_by_key(|it| (it.kind(), above(it).is_some(), it.hole_row.map_or(0, |row| row.1)));
    let mut stacks: Vec<Vec<&Statement>> = Vec::new();
    let (mut on_geometry, mut holding) = (BTreeMap::new(), BTreeMap::new());
    for statement in ordered {
        let joins =
            matches!(statement.requirement, Requirement::Tolerance(_) | Requirement::Datum(_))
                && statement.features().next().is_some();
        let composite = above(statement).or(statement.hole_row.map(|row| row.0));
        let composite = composite.and_then(|above| holding.get(&above).copied());
        let stack = composite.or(on_geometry.get(&statement.geometry).copied().filter(|_| joins));
        let stack =
            stack.filter(|&it: &usize| stacks[it].len() < MOST_IN_A_STACK).unwrap_or_else(|| {
                stacks.push(Vec::new());
                stacks.len() - 1
            });
        let rows = &mut stacks[stack];
        let place = rows.iter().position(|row| Some(row.id) == above(statement));
        rows.insert(place.map_or(rows.len(), |place| place + 1), statement);
        holding.insert(statement.id, stack);
        if joins || statement.dimension().is_some() {
            on_geometry.entry(&statement.geometry).or_insert(stack);
        }
    }
    stacks
}
