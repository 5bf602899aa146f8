//! What the tests of geometry share.

use callout_core::id::InstanceId;
use glam::DVec3;

use crate::part21::{Exchange, Instance};

/// A data section, with points and directions that most fixtures need at #900 and up.
pub(super) struct Fixture(pub Exchange);

impl Fixture {
    pub fn new(data: &str) -> Self {
        Self(Exchange::from_data(&format!(
            "{data}
             #900=CARTESIAN_POINT('',(0.,0.,0.));
             #901=DIRECTION('',(1.,0.,0.));
             #902=DIRECTION('',(0.,1.,0.));
             #903=DIRECTION('',(0.,0.,1.));
             #904=AXIS2_PLACEMENT_3D('',#900,$,$);"
        )))
    }

    pub fn at(&self, id: u64) -> Instance<'_> {
        self.0.get(InstanceId(id)).expect("the fixture has the instance")
    }
}

#[track_caller]
pub(super) fn assert_near(found: DVec3, expected: [f64; 3]) {
    assert!(found.abs_diff_eq(expected.into(), 1e-4), "{found} is not {expected:?}");
}
