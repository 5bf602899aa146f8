use callout_core::error::Error;
use callout_core::limits::Limits;
use callout_core::scene::{Appearance, Scene, Viewport};

#[cfg(feature = "gpu")]
use super::headless::{Headless, may_have_hardware};
use super::picture::{Picture, blank, unpremultiply};

/// Which renderer makes pictures.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// A hardware GPU if there is one, else the CPU. If the GPU fails, the CPU takes over.
    #[default]
    Auto,
    /// wgpu on any adapter, even one that is software. `WGPU_BACKEND` chooses the graphics API.
    Gpu,
    /// The CPU, on all its cores. It needs no driver.
    Cpu,
}

/// Makes pictures of scenes without a window. Threads can share one.
#[derive(Debug)]
#[doc(alias = "Rasterizer", alias = "HeadlessRenderer")]
pub struct Rasteriser {
    painter: Painter,
    limits: Limits,
    #[cfg(feature = "cpu")]
    cpu: crate::cpu::Renderer,
}

#[derive(Debug)]
enum Painter {
    #[cfg(feature = "gpu")]
    Gpu(Box<Headless>),
    /// The GPU until it fails, and from then on the CPU. The string says why it failed.
    #[cfg(all(feature = "cpu", feature = "gpu"))]
    Either(Box<Headless>, std::sync::OnceLock<String>),
    #[cfg(feature = "cpu")]
    Cpu,
}

impl Rasteriser {
    /// A rasteriser on a backend. Fails if that has no adapter, or was left out of the build.
    pub fn new(backend: Backend) -> Result<Self, Error> {
        #[cfg(feature = "gpu")]
        {
            let apis = wgpu::Backends::from_env().unwrap_or_default();
            if backend == Backend::Gpu || (backend == Backend::Auto && !cfg!(feature = "cpu")) {
                return Self::on_gpu(apis);
            }
            #[cfg(feature = "cpu")]
            if backend == Backend::Auto
                && may_have_hardware()
                && let Ok(headless) = Headless::open(apis, false)
            {
                return Ok(Self::of(Painter::Either(Box::new(headless), Default::default())));
            }
        }
        match backend {
            #[cfg(feature = "cpu")]
            Backend::Auto | Backend::Cpu => Ok(Self::of(Painter::Cpu)),
            Backend::Gpu => Err(Error::Gpu("this build has no GPU renderer".into())),
            #[cfg(not(feature = "cpu"))]
            _ => Err(Error::Argument("this build has no CPU renderer".into())),
        }
    }

    /// As [`Backend::Gpu`], on one of these graphics APIs whatever the environment says.
    #[cfg(feature = "gpu")]
    pub fn on_gpu(apis: wgpu::Backends) -> Result<Self, Error> {
        Ok(Self::of(Painter::Gpu(Box::new(Headless::open(apis, true)?))))
    }

    #[cfg(any(feature = "cpu", feature = "gpu"))]
    fn of(painter: Painter) -> Self {
        Self {
            painter,
            limits: Limits::default(),
            #[cfg(feature = "cpu")]
            cpu: Default::default(),
        }
    }

    /// Sets the limits on pixels, dashes and hatch lines.
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// The backend that is in use: never [`Backend::Auto`].
    pub fn backend(&self) -> Backend {
        match self.painter {
            #[cfg(feature = "gpu")]
            Painter::Gpu(_) => Backend::Gpu,
            #[cfg(all(feature = "cpu", feature = "gpu"))]
            Painter::Either(_, ref failure) => failure.get().map_or(Backend::Gpu, |_| Backend::Cpu),
            #[cfg(feature = "cpu")]
            Painter::Cpu => Backend::Cpu,
        }
    }

    /// Why the CPU has taken over from the GPU, if it has.
    #[doc(hidden)]
    pub fn gpu_failure(&self) -> Option<&str> {
        #[cfg(all(feature = "cpu", feature = "gpu"))]
        if let Painter::Either(_, failure) = &self.painter {
            return failure.get().map(String::as_str);
        }
        None
    }

    /// Names the renderer and its adapter, for people.
    pub fn description(&self) -> String {
        match self.painter {
            #[cfg(feature = "gpu")]
            Painter::Gpu(ref headless) => headless.description(),
            #[cfg(all(feature = "cpu", feature = "gpu"))]
            Painter::Either(ref headless, ref failure) => match failure.get() {
                Some(why) => format!("CPU: vello_cpu, since {why}"),
                None => headless.description(),
            },
            #[cfg(feature = "cpu")]
            Painter::Cpu => "CPU: vello_cpu".into(),
        }
    }

    /// Paints a scene on its paper. Fails if the picture is empty or past [`Limits::pixels`].
    #[cfg_attr(
        not(any(feature = "cpu", feature = "gpu")),
        allow(unreachable_code, unused, reason = "with no renderer there is no rasteriser")
    )]
    pub fn render(
        &self,
        scene: &Scene,
        viewport: &Viewport,
        appearance: &Appearance,
    ) -> Result<Picture, Error> {
        let mut pixels = blank(viewport.size(), &self.limits)?;
        match self.painter {
            #[cfg(feature = "gpu")]
            Painter::Gpu(ref headless) => {
                headless.paint(scene, viewport, appearance, &self.limits, &mut pixels)?;
            }
            #[cfg(all(feature = "cpu", feature = "gpu"))]
            Painter::Either(ref headless, ref failure) => {
                if failure.get().is_none()
                    && let Err(error) =
                        headless.paint(scene, viewport, appearance, &self.limits, &mut pixels)
                {
                    failure.get_or_init(|| error.to_string());
                }
                if failure.get().is_some() {
                    self.cpu.paint(scene, viewport, appearance, &self.limits, &mut pixels);
                }
            }
            #[cfg(feature = "cpu")]
            Painter::Cpu => self.cpu.paint(scene, viewport, appearance, &self.limits, &mut pixels),
        }
        if appearance.background.a < u8::MAX {
            unpremultiply(&mut pixels);
        }
        Picture::new(viewport.size(), pixels)
    }
}

#[cfg(all(test, feature = "cpu"))]
mod tests {
    use callout_core::geometry::Camera;
    use callout_core::geometry::{Path, Rect};
    use callout_core::scene::{Colour, Curve, Item, Mark, Primitive, Stroke};
    use glam::dvec3;

    use super::*;

    #[test]
    fn a_line_lands_on_its_pixels_and_survives_png() {
        let path = Path::polyline([dvec3(-5.0, 2.0, 0.0), dvec3(50.0, 2.0, 0.0)]);
        let line = Primitive::Curve(Curve { path, stroke: Stroke::solid(2.0) });
        let scene = Scene::from_items(vec![Item::new(vec![Mark::new(Colour::BLACK, line)])]);
        let viewport = Viewport::fitting(Camera::default(), Rect::new(0., 0., 1., 6.), [1, 6]);
        let rasteriser = Rasteriser::new(Backend::Cpu).unwrap();
        let picture = rasteriser.render(&scene, &viewport, &Appearance::default()).unwrap();
        let reds: Vec<u8> = picture.pixels().iter().copied().step_by(4).collect();
        assert_eq!(reds, [255, 255, 255, 0, 0, 255]);
        let mut png = Vec::new();
        picture.write_png(&mut png, Some(127.0)).unwrap();
        assert_eq!(Picture::read_png(&png).unwrap(), picture);
        assert_eq!(picture.clone().into_pixels(), picture.pixels());
    }

    #[test]
    #[cfg(feature = "gpu")]
    fn the_cpu_takes_over_from_a_gpu_that_fails_only_if_the_choice_was_left_open() {
        let scene = crate::raster::agreement_tests::specimen();
        let draw = |with: &Rasteriser| {
            with.render(&scene, &scene.viewport([90, 60]), &Appearance::default())
        };
        let broken = || {
            let headless = Headless::open(wgpu::Backends::VULKAN, true).unwrap();
            headless.device.destroy();
            Box::new(headless)
        };
        assert!(matches!(draw(&Rasteriser::of(Painter::Gpu(broken()))), Err(Error::Gpu(_))));
        let either = Rasteriser::of(Painter::Either(broken(), Default::default()));
        assert_eq!(either.backend(), Backend::Gpu);
        assert_eq!(draw(&either).unwrap(), draw(&Rasteriser::of(Painter::Cpu)).unwrap());
        assert_eq!(either.backend(), Backend::Cpu);
        assert!(either.description().starts_with("CPU: vello_cpu, since the GPU device"));
    }
}
