//! The one table of commands' names and keys, for the keyboard, the menus and the list of keys.

use callout_engine::Look;
use callout_engine::glam::dvec2;
use callout_state::{Action, Command, Components, FileAction, Tool, Viewer};
use egui::{
    Button, Context, Event, Grid, Id, Key, KeyboardShortcut, Modal, Modifiers, Response,
    ScrollArea, Ui,
};

use super::icons::{self, Icon};
use super::{Requests, theme};

/// A command, its name and its keys. Without a name it is left out of the list.
struct Binding(Command, &'static str, &'static [KeyboardShortcut]);

const fn plain(key: Key) -> KeyboardShortcut {
    KeyboardShortcut::new(Modifiers::NONE, key)
}

const fn shift(key: Key) -> KeyboardShortcut {
    KeyboardShortcut::new(Modifiers::SHIFT, key)
}

const fn control(key: Key) -> KeyboardShortcut {
    KeyboardShortcut::new(Modifiers::COMMAND, key)
}

const fn control_shift(key: Key) -> KeyboardShortcut {
    KeyboardShortcut::new(Modifiers::COMMAND.plus(Modifiers::SHIFT), key)
}

/// With the Control key itself. `control` means Command on macOS, where Cmd+Tab is the system's.
const NEXT_TAB: KeyboardShortcut = KeyboardShortcut::new(Modifiers::CTRL, Key::Tab);
const PREVIOUS_TAB: KeyboardShortcut =
    KeyboardShortcut::new(Modifiers::CTRL.plus(Modifiers::SHIFT), Key::Tab);

pub const ZOOM_IN: Action = Action::Zoom { factor: 1.5, about: None };
pub const ZOOM_OUT: Action = Action::Zoom { factor: 1.0 / 1.5, about: None };
pub const HIDE: Action = Action::Components(Components::Hide, None);
pub const ISOLATE: Action = Action::Components(Components::Isolate, None);
pub const SHOW_ALL: Action = Action::Components(Components::ShowAll, None);

#[rustfmt::skip]
const GROUPS: &[(&str, &[Binding])] = {
    use Command::Drawing as Do;
    &[
        ("Files", &[
            Binding(Command::Choose(FileAction::Open), "Open…", &[control(Key::O)]),
            Binding(Command::Choose(FileAction::Compare), "Compare with…", &[control_shift(Key::O)]),
            Binding(Command::Reload, "Reload", &[plain(Key::F5), control(Key::R)]),
            Binding(Command::Choose(FileAction::Save), "Save view…", &[control(Key::S)]),
            Binding(Command::Choose(FileAction::SaveWindow), "Save what is on screen…", &[control_shift(Key::S)]),
            Binding(Command::Choose(FileAction::SaveReport), "Save inspection report…", &[control(Key::I)]),
            Binding(Command::Print, "Print at true scale", &[control(Key::P)]),
            Binding(Command::StepTab(1), "Next file", &[NEXT_TAB, control(Key::PageDown)]),
            Binding(Command::StepTab(-1), "", &[PREVIOUS_TAB, control(Key::PageUp)]),
            Binding(Command::Close, "Close", &[control(Key::W)]),
            Binding(Command::Quit, "Quit", &[control(Key::Q)]),
        ]),
        ("Moving", &[
            Binding(Do(Action::Fit), "Fit", &[plain(Key::F)]),
            Binding(Do(Action::FitAll), "Fit all, strays too", &[shift(Key::F)]),
            Binding(Do(ZOOM_IN), "Zoom in", &[plain(Key::Plus), plain(Key::Equals), control(Key::Plus), control(Key::Equals)]),
            Binding(Do(ZOOM_OUT), "Zoom out", &[plain(Key::Minus), control(Key::Minus)]),
            Binding(Do(Action::Use(Tool::ZoomBox)), "Zoom to a box", &[plain(Key::B)]),
            Binding(Do(Action::ZoomToSelection), "Zoom to the selection", &[plain(Key::Z)]),
            Binding(Do(Action::FaceSelection), "Face the selection", &[plain(Key::N)]),
            Binding(Do(Action::ResetCamera), "Reset the camera", &[plain(Key::Home)]),
            Binding(Do(Action::StepView(1)), "Next view", &[plain(Key::PageDown)]),
            Binding(Do(Action::StepView(-1)), "Previous view", &[plain(Key::PageUp)]),
            Binding(Do(Action::Pan(dvec2(80.0, 0.0))), "", &[plain(Key::ArrowLeft)]),
            Binding(Do(Action::Pan(dvec2(-80.0, 0.0))), "", &[plain(Key::ArrowRight)]),
            Binding(Do(Action::Pan(dvec2(0.0, 80.0))), "", &[plain(Key::ArrowUp)]),
            Binding(Do(Action::Pan(dvec2(0.0, -80.0))), "", &[plain(Key::ArrowDown)]),
        ]),
        ("Working", &[
            Binding(Command::Find, "Find", &[control(Key::F)]),
            Binding(Do(Action::StepHit(1)), "Next hit", &[plain(Key::F3), plain(Key::Enter), control(Key::G)]),
            Binding(Do(Action::StepHit(-1)), "Previous hit", &[shift(Key::F3), shift(Key::Enter), control_shift(Key::G)]),
            Binding(Command::CopyText, "Copy text", &[control(Key::C)]),
            Binding(Do(Action::Use(Tool::Distance)), "Measure a distance", &[plain(Key::M)]),
            Binding(Do(Action::Use(Tool::Angle)), "Measure an angle", &[plain(Key::A)]),
            Binding(Command::Escape, "Cancel or deselect", &[plain(Key::Escape)]),
        ]),
        ("Display", &[
            Binding(Command::SwapPaper, "Light or dark paper", &[plain(Key::D)]),
            Binding(Command::Monochrome, "Monochrome", &[plain(Key::K)]),
            Binding(Command::ThinLines, "Thin lines", &[plain(Key::T)]),
            Binding(Do(Action::TogglePart), "The part", &[plain(Key::P)]),
            Binding(Do(Action::ToggleHidden), "What the file hides", &[plain(Key::V)]),
            Binding(Do(Action::ToggleReadableText), "Turn texts to be read", &[plain(Key::R)]),
            Binding(Do(Action::ToggleBalloons), "Balloons", &[plain(Key::I)]),
            Binding(Command::Sidebar, "Side panel", &[plain(Key::F9), control(Key::B)]),
            Binding(Command::Keys, "Keys and mouse", &[plain(Key::Questionmark), plain(Key::F1)]),
        ]),
        ("The part", &[
            Binding(Do(Action::StepStyle), "Next style", &[plain(Key::S)]),
            Binding(Do(Action::Use(Tool::Section)), "Section", &[plain(Key::X)]),
            Binding(Do(HIDE), "Hide the component", &[plain(Key::H)]),
            Binding(Do(ISOLATE), "Isolate the component", &[shift(Key::H)]),
            Binding(Do(SHOW_ALL), "Show all components", &[plain(Key::U)]),
        ]),
        ("Standard views", &[
            Binding(Do(Action::Look(Look::FRONT)), "Front", &[plain(Key::Num1)]),
            Binding(Do(Action::Look(Look::BACK)), "Back", &[plain(Key::Num2)]),
            Binding(Do(Action::Look(Look::LEFT)), "Left", &[plain(Key::Num3)]),
            Binding(Do(Action::Look(Look::RIGHT)), "Right", &[plain(Key::Num4)]),
            Binding(Do(Action::Look(Look::TOP)), "Top", &[plain(Key::Num5)]),
            Binding(Do(Action::Look(Look::BOTTOM)), "Bottom", &[plain(Key::Num6)]),
            Binding(Do(Action::Look(Look::ISO)), "Isometric", &[plain(Key::Num7)]),
        ]),
    ]
};

const MOUSE: &[(&str, &str)] = &[
    ("Select", "Click"),
    ("Pan", "Drag, or arrow keys"),
    (
        "Zoom at the pointer",
        if cfg!(target_os = "macos") { "Wheel, or Cmd+scroll" } else { "Wheel, or Ctrl+scroll" },
    ),
    ("Zoom to a box", "Shift+drag"),
    ("Turn a 3D model", "Right drag"),
    ("Look along an axis", "Click its end"),
    ("Zoom to something", "Double click"),
];

fn bindings() -> impl Iterator<Item = &'static Binding> {
    GROUPS.iter().flat_map(|(_, bindings)| *bindings)
}

fn bound(key: Key, held: Modifiers) -> Option<&'static Command> {
    // Which signs and digits need Shift depends on the keyboard.
    let is_sign = matches!(key, Key::Plus | Key::Equals | Key::Minus | Key::Questionmark)
        || (Key::Num0..=Key::Num9).contains(&key);
    let held = Modifiers { shift: held.shift && !is_sign, ..held };
    let is_it =
        |own: &KeyboardShortcut| own.logical_key == key && held.matches_exact(own.modifiers);
    bindings()
        .find(|Binding(_, _, keys)| keys.iter().any(is_it))
        .map(|Binding(command, ..)| command)
}

pub fn read(context: &Context, viewer: &Viewer, requests: &mut Requests) {
    let (is_typing, has_menu) = (context.text_edit_focused(), egui::Popup::is_any_open(context));
    let has_focus = context.memory(|memory| memory.focused().is_some());
    let is_copying = is_typing
        || context.with_plugin(|labels: &mut egui::text_selection::LabelSelectionState| {
            labels.has_selection()
        }) == Some(true);
    context.input_mut(|input| {
        input.events.retain(|event| {
            let command = match *event {
                Event::Copy if !is_copying => Some(&Command::CopyText),
                Event::Key { key: Key::Escape, .. } if has_menu => None,
                Event::Key { key: Key::Enter, .. } if has_focus => None,
                Event::Key { key, pressed: true, modifiers, .. } => {
                    let is_never_typed = matches!(
                        key,
                        Key::F1 | Key::F3 | Key::F5 | Key::F9 | Key::PageUp | Key::PageDown
                    );
                    let is_held = modifiers.command || modifiers.ctrl;
                    bound(key, modifiers).filter(|_| !is_typing || is_held || is_never_typed)
                }
                _ => None,
            };
            let passes_dialogues = |command: &&Command| {
                matches!(command, Command::Escape | Command::Quit | Command::Keys)
            };
            let command =
                command.filter(|command| viewer.dialogue.is_none() || passes_dialogues(command));
            command.map(|command| requests.ask(command.clone())).is_none()
        });
    });
}

fn describe(context: &Context, command: &Command) -> (&'static str, String) {
    let Some(Binding(_, name, keys)) = bindings().find(|Binding(own, ..)| own == command) else {
        return Default::default();
    };
    let key = match keys[0].logical_key {
        sign @ (Key::Plus | Key::Minus | Key::Questionmark) => sign.symbol_or_name().to_owned(),
        _ => context.format_shortcut(&keys[0]),
    };
    (name, key)
}

/// A line of a menu. `is_on` is for a switch.
pub fn item(
    ui: &mut Ui,
    command: impl Into<Command>,
    is_on: Option<bool>,
    requests: &mut Requests,
) {
    let command = command.into();
    let (name, key) = describe(ui.ctx(), &command);
    requests.ask_if(entry(ui, name, key, is_on).clicked(), command);
}

pub fn tick_room() -> egui::Atom<'static> {
    egui::AtomExt::atom_size(egui::Atom::default(), egui::vec2(14.0, 16.0))
}

/// A line of a menu, with room for a tick.
pub fn entry(ui: &mut Ui, name: &str, key: String, is_on: Option<bool>) -> Response {
    let response = ui.add(Button::new((tick_room(), name)).shortcut_text(format!("      {key}")));
    if is_on == Some(true) {
        let place = response.rect.left_center() + egui::vec2(12.0, 0.0);
        icons::paint(ui.painter(), icons::TICK, place, 20.0, theme::palette(ui.ctx()).accent);
    }
    response
}

/// A button with an icon, whose tip has its name and key.
pub fn button(
    ui: &mut Ui,
    icon: Icon,
    command: impl Into<Command>,
    is_on: bool,
    requests: &mut Requests,
) {
    let command = command.into();
    let (name, key) = describe(ui.ctx(), &command);
    let tip = format!("{}  ({key})", name.trim_end_matches('…'));
    requests.ask_if(icons::button(ui, icon, is_on).on_hover_text(tip).clicked(), command);
}

/// The list of keys.
pub fn show(context: &Context, requests: &mut Requests) {
    let group = |ui: &mut Ui, heading: &str, rows: &mut dyn Iterator<Item = (&str, String)>| {
        ui.add_space(10.0);
        theme::caption(ui, heading);
        Grid::new(heading).min_col_width(150.0).min_row_height(18.0).spacing([12.0, 2.0]).show(
            ui,
            |ui| {
                for (name, key) in rows {
                    ui.label(name);
                    ui.colored_label(theme::palette(context).accent, key);
                    ui.end_row();
                }
            },
        );
    };
    let keyed = |ui: &mut Ui, (heading, bindings): &(&str, &[Binding])| {
        let rows = bindings.iter().map(|Binding(command, ..)| describe(context, command));
        let rows = rows.filter(|(name, _)| !name.is_empty());
        group(ui, heading, &mut rows.map(|(name, key)| (name.trim_end_matches('…'), key)));
    };
    let modal = Modal::new(Id::unique("keys")).frame(theme::card(context).inner_margin(22));
    let modal = modal.show(context, |ui| {
        ui.heading("Keys and mouse");
        let height = context.content_rect().height() - 120.0;
        ScrollArea::both()
            .max_width(context.content_rect().width() - 80.0)
            .max_height(height)
            .min_scrolled_height(height)
            .show(ui, |ui| {
                ui.horizontal_top(|ui| {
                    ui.vertical(|ui| {
                        group(
                            ui,
                            "Mouse",
                            &mut MOUSE.iter().map(|&(name, how)| (name, how.to_owned())),
                        );
                        [&GROUPS[1], &GROUPS[5]].into_iter().for_each(|group| keyed(ui, group));
                    });
                    ui.vertical(|ui| {
                        [&GROUPS[0], &GROUPS[2]].into_iter().for_each(|group| keyed(ui, group))
                    });
                    ui.vertical(|ui| {
                        [&GROUPS[3], &GROUPS[4]].into_iter().for_each(|group| keyed(ui, group))
                    });
                });
            });
    });
    requests.ask_if(modal.backdrop_response.clicked(), Command::Escape);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_key_leads_to_its_own_command() {
        for Binding(command, _, keys) in bindings() {
            for key in *keys {
                assert_eq!(bound(key.logical_key, key.modifiers), Some(command));
            }
        }
        assert_eq!(bound(Key::Questionmark, Modifiers::SHIFT), Some(&Command::Keys));
        assert_eq!(bound(Key::F, Modifiers::ALT), None);
    }

    #[test]
    fn the_control_key_changes_tabs_on_macos_too() {
        // What egui reports for the Control key on macOS, and elsewhere.
        for held in [Modifiers::CTRL, Modifiers::CTRL | Modifiers::COMMAND] {
            assert_eq!(bound(Key::Tab, held), Some(&Command::StepTab(1)));
            assert_eq!(bound(Key::Tab, held | Modifiers::SHIFT), Some(&Command::StepTab(-1)));
        }
    }

    /// The function keys of a Mac set its brightness and the like, unless Fn is held.
    #[test]
    fn no_command_needs_a_function_key() {
        for Binding(command, _, keys) in bindings() {
            let is_function =
                |key: &KeyboardShortcut| (Key::F1..=Key::F12).contains(&key.logical_key);
            assert!(!keys.iter().all(is_function), "{command:?}");
        }
    }
}
