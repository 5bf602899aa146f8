use std::ffi::c_char;

use callout_engine::{Error, Fonts, OpenOptions};

use crate::boundary::{CalloutStatus, borrow_mut, create, free, guard, slice, text};

/// How files are read, and what they may refer to.
pub struct CalloutOptions(pub(crate) OpenOptions);

/// Makes options. Without `system_fonts`, pictures are the same on every machine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_options_new(
    system_fonts: bool,
    out: *mut *mut CalloutOptions,
) -> CalloutStatus {
    let fonts = || if system_fonts { Fonts::new() } else { Fonts::without_system_fonts() };
    unsafe { create(out, || Ok(CalloutOptions(OpenOptions::new().fonts(fonts())))) }
}

/// Reads raw bytes in strings in an encoding such as "shift_jis", instead of guessing.
/// An unknown label fails here, and again when a file is read with these options.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_options_set_encoding(
    options: *mut CalloutOptions,
    label: *const c_char,
) -> CalloutStatus {
    guard(|| {
        let (options, label) = unsafe { (borrow_mut(options, "options")?, text(label, "label")?) };
        options.0 = options.0.clone().encoding(label);
        // The label is checked before anything is read, so an empty file tries it.
        match options.0.read([]) {
            Err(unknown @ Error::Argument(_)) => Err(unknown.into()),
            _ => Ok(()),
        }
    })
}

/// Sets text that asks for the font `name` in a TrueType or OpenType file, whose bytes are copied.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_options_add_font(
    options: *mut CalloutOptions,
    name: *const c_char,
    bytes: *const u8,
    length: usize,
) -> CalloutStatus {
    guard(|| {
        let (options, name) = unsafe { (borrow_mut(options, "options")?, text(name, "name")?) };
        let mut fonts = options.0.given_fonts().clone();
        fonts.add(name, unsafe { slice(bytes, length, "bytes") }?.to_vec());
        options.0 = options.0.clone().fonts(fonts);
        Ok(())
    })
}

/// Takes externally defined symbols from the STEP files below a folder.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_options_set_symbols(
    options: *mut CalloutOptions,
    folder: *const c_char,
) -> CalloutStatus {
    guard(|| {
        let options = unsafe { borrow_mut(options, "options") }?;
        options.0 = options.0.clone().symbols(&[unsafe { text(folder, "folder") }?])?;
        Ok(())
    })
}

/// Frees options.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_options_free(options: *mut CalloutOptions) {
    unsafe { free(options) }
}
