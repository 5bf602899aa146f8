use std::ffi::{c_char, c_void};
use std::io;

use callout_engine::{Error, Fonts, Limits, OpenOptions, Preset, Progress};

use crate::boundary::{
    CalloutStatus, Failure, borrow, borrow_mut, c_string, change, chosen, create, free, guard,
    slice, text,
};
use crate::progress::CalloutProgress;

/// The views, cameras and wire look of callout 0.1, which options have at first.
pub const CALLOUT_PRESET_0_1: u32 = 0;
/// The views and look of callout 0.2: solids, semantic views, kerning and readable text.
pub const CALLOUT_PRESET_0_2: u32 = 1;
/// The views and look of callout 0.3, in which CALLOUT_PART_WIRE changes only the part's style.
pub const CALLOUT_PRESET_0_3: u32 = 2;

/// How files are read, and what they may refer to.
#[derive(Clone, Default)]
pub struct CalloutOptions {
    pub(crate) open: OpenOptions,
    // `open` has these too, and does not give them back.
    pub(crate) limits: Limits,
    pub(crate) preset: Preset,
    pub(crate) progress: Progress,
}

impl CalloutOptions {
    /// The defaults for NULL.
    pub(crate) unsafe fn or_default(options: *const Self) -> Self {
        unsafe { options.as_ref() }.cloned().unwrap_or_default()
    }
}

/// Makes options. Without `system_fonts`, pictures are the same on every machine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_options_new(
    system_fonts: bool,
    out: *mut *mut CalloutOptions,
) -> CalloutStatus {
    let fonts = || if system_fonts { Fonts::new() } else { Fonts::without_system_fonts() };
    unsafe {
        create(out, || {
            Ok(CalloutOptions { open: OpenOptions::new().fonts(fonts()), ..Default::default() })
        })
    }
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
        options.open = options.open.clone().encoding(label);
        // The label is checked before anything is read, so an empty file tries it.
        match options.open.read([]) {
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
        let mut fonts = options.open.given_fonts().clone();
        fonts.add(name, unsafe { slice(bytes, length, "bytes") }?.to_vec());
        options.open = options.open.clone().fonts(fonts);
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
        options.open = options.open.clone().symbols(&[unsafe { text(folder, "folder") }?])?;
        Ok(())
    })
}

/// Whether to read the components of a split assembly from the file's own folder and below it, or
/// from the same archive. At first they are not read, and each gets a warning.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_options_set_external_files(
    options: *mut CalloutOptions,
    external_files: bool,
) -> CalloutStatus {
    guard(|| {
        let options = unsafe { borrow_mut(options, "options") }?;
        options.open = options.open.clone().external_files(external_files);
        Ok(())
    })
}

/// Gives the bytes of a component's file and their count, or NULL if there is no such file. `path`
/// is from the assembly's folder, and is never absolute nor has "..". It is called on the thread that
/// reads the assembly, and the bytes are copied before it is called again.
pub type CalloutResolver = Option<
    unsafe extern "C" fn(
        context: *mut c_void,
        path: *const c_char,
        length: *mut usize,
    ) -> *const u8,
>;

/// Takes the components of split assemblies from a function, and never from a folder. `context` is
/// passed to it, and must stay valid for as long as files are read with these options.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_options_set_resolver(
    options: *mut CalloutOptions,
    resolver: CalloutResolver,
    context: *mut c_void,
) -> CalloutStatus {
    guard(|| {
        let options = unsafe { borrow_mut(options, "options") }?;
        let resolver = resolver.ok_or_else(|| Failure::null("resolver"))?;
        let context = context.expose_provenance();
        options.open = options.open.clone().resolver(move |path| {
            let (context, mut length) = (std::ptr::with_exposed_provenance_mut(context), 0);
            let start = unsafe { resolver(context, c_string(path).as_ptr(), &mut length) };
            let bytes = unsafe { slice(start, length, "bytes") };
            bytes.map(<[u8]>::to_vec).map_err(|_| io::ErrorKind::NotFound.into())
        });
        Ok(())
    })
}

/// Adds the fonts in a folder and below it, under their own names.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_options_add_font_folder(
    options: *mut CalloutOptions,
    folder: *const c_char,
) -> CalloutStatus {
    unsafe {
        change(options, "options", |options| {
            let mut fonts = options.open.given_fonts().clone();
            fonts.add_folder(text(folder, "folder")?)?;
            options.open = options.open.clone().fonts(fonts);
            Ok(())
        })
    }
}

/// Chooses which views documents have and how they look, by a CALLOUT_PRESET value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_options_set_preset(
    options: *mut CalloutOptions,
    preset: u32,
) -> CalloutStatus {
    unsafe {
        change(options, "options", |options| {
            let presets = [
                (CALLOUT_PRESET_0_1, Preset::V0_1),
                (CALLOUT_PRESET_0_2, Preset::V0_2),
                (CALLOUT_PRESET_0_3, Preset::V0_3),
            ];
            options.preset = chosen(&presets, preset, "a preset")?;
            options.open = options.open.clone().preset(options.preset);
            Ok(())
        })
    }
}

/// Changes a limit on the work that a file may ask for, by the name that `--limit` has for it, such
/// as "items" or "triangles". For an unknown name the error lists them all.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_options_set_limit(
    options: *mut CalloutOptions,
    name: *const c_char,
    value: usize,
) -> CalloutStatus {
    unsafe {
        change(options, "options", |options| {
            options.limits.set(text(name, "name")?, value)?;
            options.open = options.open.clone().limits(options.limits);
            Ok(())
        })
    }
}

/// Lets another thread watch files being read, and stop that and all later work on them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_options_set_progress(
    options: *mut CalloutOptions,
    progress: *const CalloutProgress,
) -> CalloutStatus {
    unsafe {
        change(options, "options", |options| {
            options.progress = borrow(progress, "progress")?.0.clone();
            options.open = options.open.clone().progress(options.progress.clone());
            Ok(())
        })
    }
}

/// Frees options.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_options_free(options: *mut CalloutOptions) {
    unsafe { free(options) }
}
