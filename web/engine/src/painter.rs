//! Paints the canvas, by WebGL 2 or on the CPU, whenever what it should show has changed.

use callout_engine::{Appearance, Backend, Limits, Rasteriser, Viewport};
use callout_state::{DisplayOptions, Drawing, SceneId};
use serde::Deserialize;

use crate::webgl::Webgl;
use crate::{Result, host};

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Renderer {
    /// On the host's canvas.
    Webgl,
    /// The pixels go with the answer.
    Cpu,
}

/// All that decides the pixels.
#[derive(PartialEq)]
struct View {
    scene: SceneId,
    viewport: Viewport,
    appearance: Appearance,
    renderer: Renderer,
}

pub struct Painter {
    cpu: Rasteriser,
    webgl: Option<Webgl>,
    /// With whether it has every detail.
    painted: Option<(View, bool)>,
}

impl Painter {
    pub fn new(limits: Limits) -> Result<Self> {
        Ok(Self {
            cpu: Rasteriser::new(Backend::Cpu)?.with_limits(limits),
            webgl: None,
            painted: None,
        })
    }

    /// Has the next picture painted afresh, and after a loss, with a new context.
    pub fn forget(&mut self, is_lost: bool) {
        self.painted = None;
        self.webgl.take_if(|_| is_lost).into_iter().for_each(Webgl::abandon);
    }

    /// Gives the size of the picture, or `None` if the last one still holds.
    pub fn paint(
        &mut self,
        drawing: &Drawing,
        display: &DisplayOptions,
        renderer: Renderer,
    ) -> Result<Option<[u32; 2]>> {
        let (scene, viewport) = (&*drawing.resolved.scene, drawing.navigation.viewport());
        let appearance = drawing.highlighted_appearance(display);
        let view = View { scene: drawing.resolved.scene_id, viewport, appearance, renderer };
        let holds =
            |(last, is_exact): &(View, bool)| *last == view && (*is_exact || drawing.is_moving);
        if self.painted.as_ref().is_some_and(holds) {
            return Ok(None);
        }
        match renderer {
            Renderer::Webgl => {
                let webgl = self.webgl.take().map_or_else(|| Webgl::new(drawing.limits), Ok)?;
                let webgl = self.webgl.insert(webgl);
                webgl.paint(scene, &viewport, &view.appearance, drawing.is_moving)?;
            }
            Renderer::Cpu => {
                host::write(self.cpu.render(scene, &viewport, &view.appearance)?.pixels())
            }
        }
        self.painted = Some((view, renderer == Renderer::Cpu || !drawing.is_moving));
        Ok(Some(viewport.size()))
    }
}
