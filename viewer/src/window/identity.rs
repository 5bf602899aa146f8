//! How the desktop knows the window: its icon, and the name of its menu entry.

use callout_engine::Picture;
use winit::window::{Icon, WindowAttributes};

pub fn attributes() -> WindowAttributes {
    let attributes = WindowAttributes::default().with_window_icon(icon());
    cfg_select! {
        windows => {
            winit::platform::windows::WindowAttributesExtWindows::with_taskbar_icon(attributes, icon())
        }
        target_os = "linux" => {
            // This is the name of `callout.desktop`. It holds for Wayland too.
            winit::platform::x11::WindowAttributesExtX11::with_name(attributes, "callout", "callout")
        }
        _ => { attributes }
    }
}

fn icon() -> Option<Icon> {
    let picture = Picture::read_png(include_bytes!("../../icon/callout.png")).ok()?;
    let [width, height] = picture.size();
    Icon::from_rgba(picture.pixels().to_vec(), width, height).ok()
}
