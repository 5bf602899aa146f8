use std::ffi::{c_char, c_void};
use std::io;

use callout_engine::{Error, Fonts, OpenOptions};

use crate::boundary::{
    CalloutStatus, Failure, borrow_mut, c_string, create, free, guard, slice, text,
};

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

/// Whether to read the components of a split assembly from the file's own folder and below it, or
/// from the same archive. At first they are not read, and each gets a warning.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_options_set_external_files(
    options: *mut CalloutOptions,
    external_files: bool,
) -> CalloutStatus {
    guard(|| {
        let options = unsafe { borrow_mut(options, "options") }?;
        options.0 = options.0.clone().external_files(external_files);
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
        options.0 = options.0.clone().resolver(move |path| {
            let (context, mut length) = (std::ptr::with_exposed_provenance_mut(context), 0);
            let start = unsafe { resolver(context, c_string(path).as_ptr(), &mut length) };
            let bytes = unsafe { slice(start, length, "bytes") };
            bytes.map(<[u8]>::to_vec).map_err(|_| io::ErrorKind::NotFound.into())
        });
        Ok(())
    })
}

/// Frees options.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_options_free(options: *mut CalloutOptions) {
    unsafe { free(options) }
}
