//! A file chooser, for desktops that have none.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use callout_state::{Command, FileAction, Question, name_of};
use egui::{Align, Context, Id, Key, Layout, Margin, Modal, Modifiers, TextEdit, Ui, vec2};

use super::list::{self, Line, SHORT};
use super::search::focus_and_select;
use super::theme::{self, palette};
use super::{Requests, icons};

pub struct Chooser {
    action: FileAction,
    folder: PathBuf,
    /// Folders first, each with whether it is one.
    entries: Result<Vec<(bool, PathBuf)>, String>,
    /// A name in the folder, or a whole path.
    typed: String,
    /// The file that the user has been asked about replacing.
    to_replace: Option<PathBuf>,
    wants_focus: bool,
}

impl Chooser {
    pub fn new(Question { action, folder, name }: &Question) -> Self {
        let entries = entries(folder, *action);
        Self {
            action: *action,
            folder: folder.clone(),
            entries,
            typed: name.clone(),
            to_replace: None,
            wants_focus: true,
        }
    }

    pub fn show(&mut self, context: &Context, requests: &mut Requests) {
        let (room, palette) = (context.content_rect().size(), palette(context));
        // Before the modal, which takes no input in the frame that measures it.
        let mut is_accepted =
            context.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Enter));
        let modal = Modal::new(Id::unique("chooser")).frame(theme::card(context).inner_margin(18));
        modal.show(context, |ui| {
            ui.set_width(560f32.min(room.x - 60.0).max(100.0));
            ui.heading(self.action.title());
            ui.add(
                egui::Label::new(egui::RichText::new(self.folder.display().to_string()).weak())
                    .truncate(),
            );
            ui.separator();
            ui.allocate_ui(vec2(ui.available_width(), (room.y - 240.0).clamp(60.0, 340.0)), |ui| {
                is_accepted |= self.list(ui)
            });
            ui.separator();

            let id = Id::unique("file name");
            if self.wants_focus && !ui.is_sizing_pass() {
                focus_and_select(context, id, 0..self.typed.chars().count());
                self.wants_focus = false;
            }
            let field =
                TextEdit::singleline(&mut self.typed).id(id).hint_text("A name, or a whole path");
            if ui.add(field.margin(Margin::symmetric(8, 6)).desired_width(f32::INFINITY)).changed()
            {
                self.to_replace = None;
            }
            ui.add_space(6.0);
            ui.horizontal(|ui| {
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    let verb = if self.action.is_saving() { "Save" } else { "Open" };
                    is_accepted |= ui
                        .button(if self.to_replace.is_some() { "Replace" } else { verb })
                        .clicked();
                    requests.ask_if(ui.button("Cancel").clicked(), Command::Chosen(None));
                    if self.to_replace.is_some() {
                        ui.colored_label(palette.warning, "There is a file of that name already.");
                    }
                });
            });
        });
        if let Some(path) = is_accepted.then(|| self.accept()).flatten() {
            requests.ask(Command::Chosen(Some(path)));
        }
    }

    /// Whether a row was chosen.
    fn list(&mut self, ui: &mut Ui) -> bool {
        let palette = palette(ui.ctx());
        let entries = self.entries.as_deref().unwrap_or_default();
        let mut clicked = None;
        if let Err(why) = &self.entries {
            ui.colored_label(palette.error, why);
        }
        ui.push_id(&self.folder, |ui| {
            list::show(ui, SHORT, entries.len() + 1, None, |ui, place| {
                let entry = place.checked_sub(1).map(|place| &entries[place]);
                let (is_folder, name) = entry
                    .map_or((true, "..".to_owned()), |(is_folder, path)| {
                        (*is_folder, name_of(path))
                    });
                let icon = Some(if is_folder {
                    (icons::OPEN, palette.accent)
                } else {
                    (icons::FILE, palette.weak)
                });
                let line =
                    Line { title: &name, icon, is_selected: name == self.typed, ..Line::default() };
                if line.show(ui, SHORT).clicked() {
                    clicked = Some((
                        is_folder,
                        entry
                            .map_or(self.folder.parent(), |(_, path)| Some(path))
                            .map(Path::to_owned),
                    ));
                }
            });
        });
        match clicked {
            Some((true, Some(folder))) => self.enter(folder),
            Some((false, Some(file))) => {
                (self.typed, self.to_replace) = (name_of(&file), None);
                return !self.action.is_saving();
            }
            _ => {}
        }
        false
    }

    fn enter(&mut self, folder: PathBuf) {
        (self.entries, self.folder) = (entries(&folder, self.action), folder);
        (self.to_replace, self.wants_focus) = (None, true);
    }

    /// The file, unless what is typed is a folder or would replace a file unasked.
    fn accept(&mut self) -> Option<PathBuf> {
        let typed = self.typed.trim();
        let home = typed
            .strip_prefix('~')
            .and_then(|rest| Some(dirs::home_dir()?.join(rest.strip_prefix(MAIN_SEPARATOR)?)));
        let path = home.unwrap_or_else(|| self.folder.join(typed));
        if path.is_dir() {
            self.typed.clear();
            self.enter(path.canonicalize().unwrap_or(path));
            return None;
        }
        let is_agreed = self.to_replace.replace(path.clone()).as_ref() == Some(&path);
        (is_agreed || !self.action.is_saving() || !path.exists()).then_some(path)
    }
}

fn entries(folder: &Path, action: FileAction) -> Result<Vec<(bool, PathBuf)>, String> {
    let found =
        folder.read_dir().map_err(|error| format!("This folder cannot be read: {error}"))?;
    let shown =
        found.flatten().map(|entry| entry.path()).filter(|path| !name_of(path).starts_with('.'));
    let mut entries: Vec<_> = shown.map(|path| (path.is_dir(), path)).collect();
    entries.retain(|(is_folder, path)| *is_folder || crate::window::desktop::wants(action, path));
    entries.sort_by_cached_key(|(is_folder, path)| (!is_folder, name_of(path).to_lowercase()));
    Ok(entries)
}
