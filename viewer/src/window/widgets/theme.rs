//! Colours, sizes and the few pieces that every panel is made of.

use callout_engine::Colour;
use egui::{Color32, Context, CornerRadius, FontId, Frame, Margin, RichText, Shadow, Stroke};
use egui::{TextStyle, Theme, Ui, vec2};

pub const BODY: FontId = FontId::proportional(13.5);
pub const SMALL: FontId = FontId::proportional(11.5);
pub const RADIUS: u8 = 5;

pub struct Palette {
    /// Bars around the window.
    pub chrome: Color32,
    /// Panels, menus and cards.
    pub surface: Color32,
    pub line: Color32,
    pub text: Color32,
    pub weak: Color32,
    pub hover: Color32,
    pub accent: Color32,
    /// Behind what is selected.
    pub selection_fill: Color32,
    pub warning: Color32,
    pub error: Color32,
}

const fn rgb(hex: u32) -> Color32 {
    let [_, r, g, b] = hex.to_be_bytes();
    Color32::from_rgb(r, g, b)
}

const LIGHT: Palette = Palette {
    chrome: rgb(0xf1f2f5),
    surface: rgb(0xfbfbfc),
    line: rgb(0xd5d8de),
    text: rgb(0x14171c),
    weak: rgb(0x565d6a),
    hover: rgb(0xe4e7ec),
    accent: rgb(0x0b57c9),
    selection_fill: rgb(0xdbe8fc),
    warning: rgb(0x9c5700),
    error: rgb(0xc22a2a),
};

const DARK: Palette = Palette {
    chrome: rgb(0x1f2227),
    surface: rgb(0x272a31),
    line: rgb(0x3b4049),
    text: rgb(0xe8eaee),
    weak: rgb(0xa0a7b4),
    hover: rgb(0x353a43),
    accent: rgb(0x7db8ff),
    selection_fill: rgb(0x27415f),
    warning: rgb(0xf2b450),
    error: rgb(0xff8078),
};

pub fn palette(context: &Context) -> &'static Palette {
    if context.theme() == Theme::Dark { &DARK } else { &LIGHT }
}

pub fn install(context: &Context) {
    context.options_mut(|options| {
        options.fallback_theme = Theme::Light;
        options.zoom_with_keyboard = false;
    });
    for (theme, palette) in [(Theme::Light, LIGHT), (Theme::Dark, DARK)] {
        context.style_mut_of(theme, |style| {
            style.text_styles.extend([
                (TextStyle::Body, BODY),
                (TextStyle::Button, BODY),
                (TextStyle::Small, SMALL),
                (TextStyle::Heading, FontId::proportional(17.0)),
                (TextStyle::Monospace, FontId::monospace(11.0)),
            ]);
            style.animation_time = 0.0;
            style.interaction.selectable_labels = false;
            style.spacing.item_spacing = vec2(8.0, 5.0);
            style.spacing.button_padding = vec2(9.0, 4.0);
            style.spacing.interact_size.y = 24.0;
            style.spacing.menu_margin = Margin::same(6);

            let visuals = &mut style.visuals;
            // A blinking caret would keep an idle window drawing.
            visuals.text_cursor.blink = false;
            (visuals.panel_fill, visuals.window_fill) = (palette.chrome, palette.surface);
            (visuals.weak_text_color, visuals.hyperlink_color) =
                (Some(palette.weak), palette.accent);
            (visuals.warn_fg_color, visuals.error_fg_color) = (palette.warning, palette.error);
            visuals.window_stroke = Stroke::new(1.0, palette.line);
            visuals.selection.bg_fill = palette.selection_fill;
            visuals.selection.stroke = Stroke::new(1.0, palette.accent);
            visuals.popup_shadow = Shadow {
                offset: [0, 3],
                blur: 12,
                spread: 0,
                color: Color32::from_black_alpha(36),
            };
            let widgets = &mut visuals.widgets;
            for (widget, fill) in [
                (&mut widgets.noninteractive, palette.surface),
                (&mut widgets.inactive, palette.hover),
                (&mut widgets.hovered, palette.line),
                (&mut widgets.active, palette.selection_fill),
                (&mut widgets.open, palette.hover),
            ] {
                (widget.bg_fill, widget.weak_bg_fill, widget.bg_stroke) =
                    (fill, fill, Stroke::NONE);
                (widget.corner_radius, widget.expansion) = (CornerRadius::same(RADIUS), 0.0);
                widget.fg_stroke.color = palette.text;
            }
            widgets.noninteractive.bg_stroke = Stroke::new(1.0, palette.line);
        });
    }
}

pub fn colour(colour: Colour) -> Color32 {
    Color32::from_rgb(colour.r, colour.g, colour.b)
}

/// A panel that floats.
pub fn card(context: &Context) -> Frame {
    Frame::popup(&context.global_style()).corner_radius(8).inner_margin(Margin::symmetric(14, 10))
}

/// The name of a group.
pub fn caption(ui: &mut Ui, text: &str) {
    let text = RichText::new(text.to_uppercase()).size(10.5).extra_letter_spacing(0.7);
    ui.label(text.color(palette(ui.ctx()).weak));
}
