//! Resolves one view.

use callout_core::diagnostic::{Code, Diagnostic, Diagnostics};
use callout_core::error::Error;
use callout_core::geometry::Camera;
use callout_core::geometry::Rect;
use callout_core::scene::{Item, PartStyle, Role, Scene};
use callout_step::model::roots::Sheet;
use callout_step::model::sxf;
use callout_step::model::units::Units;
use callout_step::resolve::{LARGEST_SHEET, PartOptions, Resolved, Resolver, WalkOptions};
use glam::{DAffine3, DVec3};

use super::survey::isometric;
use super::{Document, SceneOptions, View, ViewKind, bounds};

/// A view's items, with its camera and bounds.
pub(super) struct FramedView {
    pub resolved: Resolved,
    pub camera: Camera,
    pub bounds: Rect,
}

impl Document {
    /// The picture of one of this document's views.
    pub fn scene(&self, view: &View) -> Scene {
        self.scene_with(view, &SceneOptions::new())
    }

    /// The picture of a view, without the part or through another camera.
    pub fn scene_with(&self, view: &View, options: &SceneOptions) -> Scene {
        let FramedView { resolved, camera, bounds } = self.resolve(view, options, false);
        let mut diagnostics = self.own_diagnostics();
        let why_empty = self.why_empty(view, options, &resolved);
        diagnostics.extend(resolved.diagnostics.into_vec().into_iter().chain(why_empty));
        if options.annotations
            && resolved.entries.iter().all(|entry| entry.item.role() != Role::Annotation)
        {
            diagnostics.push(self.why_blank(view));
        }
        let mut scene =
            Scene::from_items(resolved.entries.into_iter().map(|entry| entry.item).collect())
                .with_bodies(resolved.bodies, self.style_in(view, options));
        let is_sheet = view.kind == ViewKind::Sheet;
        scene.exact_lines =
            resolved.whole_lines.is_some() || is_sheet && scene.part_style != PartStyle::Wire;
        scene.whole_lines = resolved.whole_lines.filter(|_| !is_sheet);
        scene.camera = camera;
        scene.bounds = Some(bounds);
        scene.background =
            self.model.quirks_at(view.id).sxf.then(|| sxf::background(self.exchange())).flatten();
        scene.diagnostics = diagnostics.into_vec();
        scene.fonts = resolved.fonts;
        let is_released = options.part_style == Some(PartStyle::Wire);
        if options.readable_text.unwrap_or(self.preset.readable_text && !is_released) {
            scene.turn_texts(&scene.viewport([1, 1]));
        }
        scene
    }

    /// As [`scene_with`](Self::scene_with), but never half a scene or a wrong one.
    ///
    /// It gives [`Error::Cancelled`] if the document's [`Progress`](crate::Progress) was cancelled,
    /// and [`Error::Argument`] for a view that is not one of this document's.
    pub fn try_scene(&self, view: &View, options: &SceneOptions) -> Result<Scene, Error> {
        self.resources.progress.check()?;
        if !view.owner.is(&self.owner) {
            let message =
                format!("view {} '{}' belongs to another document", view.index, view.name);
            return Err(Error::Argument(message));
        }
        let scene = self.scene_with(view, options);
        self.resources.progress.check().map(|()| scene)
    }

    /// The bodies of the whole product in the model's coordinates, with no items.
    ///
    /// No view is worked out and no annotation is read, so this is the quick way to meshes.
    /// With a [section](SceneOptions::section), solids are cut and closed again.
    pub fn part_scene(&self, options: &SceneOptions) -> Result<Scene, Error> {
        let style = PartStyle::Shaded;
        let mut resolver = self.resolver(WalkOptions {
            part: true,
            part_options: PartOptions { style, bodies_only: true, ..self.part_options(options) },
            show_hidden: options.show_hidden,
            ..WalkOptions::default()
        });
        resolver.place_product();
        let camera = options.camera.unwrap_or_else(isometric);
        let Resolved { bodies, diagnostics, .. } = resolver.finish(&camera);
        self.resources.progress.check()?;
        let mut scene = Scene::default().with_bodies(bodies, style);
        scene.camera = camera;
        let omitted = self.parts.omitted(&self.model, options.show_hidden);
        scene.diagnostics =
            [self.exchange().diagnostics(), diagnostics.as_slice(), omitted].concat();
        Ok(scene)
    }

    /// How a view draws the part, unless its [`SceneOptions`] say otherwise.
    pub fn part_style(&self, view: &View) -> PartStyle {
        match view.kind {
            _ if !self.preset.solid_part => PartStyle::Wire,
            ViewKind::Sheet => PartStyle::Wire,
            ViewKind::Plane => PartStyle::Dashed,
            ViewKind::SavedView | ViewKind::Model | ViewKind::Semantic => PartStyle::Shaded,
        }
    }

    fn style_in(&self, view: &View, options: &SceneOptions) -> PartStyle {
        let own = if options.avoids_meshes { PartStyle::Wire } else { self.part_style(view) };
        options.part_style.unwrap_or(own)
    }

    /// Those that are the same for every view.
    fn part_options(&self, options: &SceneOptions) -> PartOptions {
        let is_solid = |style| style != PartStyle::Wire;
        PartOptions {
            deflection: options.deflection,
            exact_lines: options.exact_lines,
            obeys_cameras: self.preset.solid_part
                && options.part_style.is_none()
                && !options.avoids_meshes,
            cuts: options.part_style.map_or(self.preset.solid_part, is_solid),
            section: options.section,
            caps_wire: !options.avoids_meshes,
            ..PartOptions::default()
        }
    }

    /// What is wrong with the file, the fonts or the symbols, whichever view is drawn.
    pub(super) fn own_diagnostics(&self) -> Diagnostics {
        let mut diagnostics = Diagnostics::default();
        let lists = [
            self.exchange().diagnostics(),
            self.model.diagnostics.as_slice(),
            self.resources.fonts.diagnostics(),
            &self.resources.library.diagnostics,
        ];
        diagnostics.extend(lists.into_iter().flatten().cloned());
        diagnostics
    }

    /// Why a file has no annotations to show, if it has none.
    pub(super) fn why_none(&self) -> Option<Diagnostic> {
        let message = match self.model.semantic_count() {
            _ if !self.model.grouping.is_empty() => return None,
            0 => "the file has no annotations".to_owned(),
            count => format!(
                "the file has only semantic PMI ({count} dimensions, tolerances and datums), \
                 with no annotations to draw"
            ),
        };
        Some(Diagnostic::note(Code::Blank, message))
    }

    fn why_blank(&self, view: &View) -> Diagnostic {
        self.why_none().unwrap_or_else(|| {
            let cause = match view.kind {
                ViewKind::SavedView => "the saved view lists none",
                _ => "they are hidden, skipped or in other views",
            };
            let message = format!("view {} shows no annotations: {cause}", view.index);
            self.diagnostic_at(view.id, Diagnostic::note(Code::Blank, message))
        })
    }

    pub(super) fn resolver(&self, options: WalkOptions) -> Resolver<'_> {
        Resolver::new(&self.model, &self.resources, &self.parts, options)
    }

    pub(super) fn resolve(
        &self,
        view: &View,
        options: &SceneOptions,
        records_outcomes: bool,
    ) -> FramedView {
        let sheet = self.roots.sheets.get(view.number).filter(|_| view.kind == ViewKind::Sheet);
        let camera = options
            .camera
            .filter(|_| sheet.is_none())
            .unwrap_or_else(|| self.camera(view, options));
        let mut resolver = self.resolver(WalkOptions {
            sheet: sheet.is_some(),
            part: options.part,
            part_options: PartOptions {
                style: self.style_in(view, options),
                view: view.id,
                ..self.part_options(options)
            },
            show_hidden: options.show_hidden,
            records_outcomes,
            records_facing: false,
            omits_annotations: !options.annotations && sheet.is_none(),
            kerning: self.preset.kerning && options.part_style != Some(PartStyle::Wire),
            camera,
        });
        let mut remarks = Vec::new();
        match (view.kind, sheet, self.roots.saved_views.get(view.number)) {
            (_, Some(sheet), _) => {
                if let Some(area) = self.exchange().get(sheet.id) {
                    resolver.draw(area, &DAffine3::IDENTITY, &sheet.drawings, true);
                }
            }
            (ViewKind::SavedView, _, Some(saved)) => {
                self.draw_saved_view(&mut resolver, saved, false);
                self.place_part_of(&mut resolver, saved);
                if let Some(camera) = self.exchange().get(saved.camera) {
                    let units = self.exchange().get(saved.id).and_then(|it| Units::of(it).ok()?);
                    let own = &self.survey().saved_views[view.number].camera;
                    resolver.cut_for(camera, own, units.unwrap_or_default().millimetres);
                }
                remarks.clone_from(&self.survey().saved_views[view.number].diagnostics);
            }
            (ViewKind::Semantic, ..) => resolver.place_product(),
            (ViewKind::Plane, ..) => {
                self.draw_model(&mut resolver, false);
                let shows = |annotation| self.survey().plane_shows(view.number, annotation);
                resolver.retain(|entry| entry.item.annotation().is_some_and(shows));
                resolver.replace_parts_with_product();
            }
            _ => {
                self.draw_model(&mut resolver, true);
                resolver.replace_parts_with_product();
            }
        }
        let mut resolved = resolver.finish(&camera);
        if view.kind == ViewKind::Semantic {
            self.draw_semantic_view(view, &mut resolved);
        }
        if !options.annotations {
            resolved.entries.retain(|entry| entry.item.role() != Role::Annotation);
        }
        resolved.diagnostics.extend(remarks);
        if options.part {
            resolved
                .diagnostics
                .extend(self.parts.omitted(&self.model, options.show_hidden).iter().cloned());
        }

        let items: Vec<&Item> = resolved.entries.iter().map(|entry| &entry.item).collect();
        let paper = sheet.and_then(|sheet| self.paper(sheet, &mut resolved.diagnostics));
        let is_off = |paper: Rect, item: &Item| {
            let (paper, bounds) = (paper.inflated(1.0), item.bounds().xy());
            !paper.contains(bounds.min) || !paper.contains(bounds.max)
        };
        let is_unreliable = self.model.quirks_at(view.id).sheet_is_not_paper;
        let paper =
            paper.filter(|&paper| !is_unreliable || !items.iter().any(|item| is_off(paper, item)));
        let (bounds, strays, place) = match paper {
            Some(paper) => (
                paper,
                items.into_iter().filter(|item| is_off(paper, item)).collect(),
                "past the edge of the sheet",
            ),
            None => {
                let (bounds, strays) = bounds::fit(&items, &resolved.bodies, &camera);
                (bounds, strays, "far from the rest")
            }
        };
        let all = strays.iter().map(|item| camera.seen(item)).fold(bounds, Rect::union);
        let (min, max) = (all.min.floor(), all.max.ceil());
        for item in strays {
            let message = format!(
                "it lies {place}, where a picture leaves it out; the region {},{},{},{} holds everything",
                min.x, min.y, max.x, max.y
            );
            let at = item.annotation().or(item.id());
            resolved
                .diagnostics
                .push(self.diagnostic_at(at, Diagnostic::warning(Code::Stray, message)));
        }
        FramedView { resolved, camera, bounds }
    }

    pub(crate) fn camera(&self, view: &View, options: &SceneOptions) -> Camera {
        let is_new = self.preset.readable_camera && options.part_style != Some(PartStyle::Wire);
        let found = match view.kind {
            ViewKind::Sheet => Some(Camera::default()),
            ViewKind::SavedView => {
                self.survey().saved_views.get(view.number).map(|saved| saved.camera)
            }
            ViewKind::Plane => self.survey().plane_camera(view.number),
            ViewKind::Semantic => self.plans().get(view.number).map(|plan| plan.camera),
            ViewKind::Model => {
                self.survey().readable_camera.filter(|_| is_new).or(self.survey().model_camera)
            }
        };
        found.unwrap_or_else(|| {
            let (parts, model, limits) = (&self.parts, &self.model, &self.resources.limits);
            let is_solid = options.part
                && (parts.bounds(model, limits).size().z > 0.0
                    || is_new && parts.bulges_in_z(model, limits));
            if is_solid { isometric() } else { Camera::default() }
        })
    }

    /// The sheet's own size, unless it has none or an absurd one.
    pub(super) fn paper(&self, sheet: &Sheet, diagnostics: &mut Diagnostics) -> Option<Rect> {
        let area = self.exchange().get(sheet.id)?;
        let millimetres = Units::of(area).ok().flatten().unwrap_or_default().millimetres;
        let corners = self.model.outline(
            sheet.id,
            &DAffine3::from_scale(DVec3::splat(millimetres)),
            diagnostics,
        )?;
        let paper = Rect::around(corners.map(DVec3::truncate));
        let size = paper.size();
        if size.min_element() >= 1.0 && size.max_element() < LARGEST_SHEET {
            return Some(paper);
        }
        let message = format!(
            "the sheet is {:.0} by {:.0} mm, so its content is fitted instead",
            size.x, size.y
        );
        diagnostics.push(area.note(Code::SizeGuessed, message));
        None
    }
}
