//! What crosses between C and Rust: pointers, strings, errors and panics.

use std::cell::RefCell;
use std::ffi::{CStr, CString, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::thread;

use callout_engine::{Error, InstanceId, Provenance};

/// How a call ended. Later versions may add failures.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CalloutStatus {
    /// It did its work.
    Ok = 0,
    /// A pointer was NULL.
    Null = 1,
    /// An index, a size or another argument cannot be used.
    Argument = 2,
    /// A file could not be read.
    Io = 3,
    /// The input is not a STEP file.
    NotStep = 4,
    /// The job goes past a limit.
    Limit = 5,
    /// There is no GPU adapter, or the device failed.
    Gpu = 6,
    /// A fault in callout, which was caught.
    Internal = 7,
    /// The job's CalloutProgress was cancelled.
    Cancelled = 8,
}

pub(crate) struct Failure(CalloutStatus, String);

pub(crate) type Result<T> = std::result::Result<T, Failure>;

impl Failure {
    pub fn argument(message: impl Into<String>) -> Self {
        Self(CalloutStatus::Argument, message.into())
    }

    pub fn null(name: &str) -> Self {
        Self(CalloutStatus::Null, format!("`{name}` is NULL"))
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let status = match error {
            Error::Io(_) => CalloutStatus::Io,
            Error::NotStep(_) => CalloutStatus::NotStep,
            Error::Limit(_) => CalloutStatus::Limit,
            Error::Argument(_) => CalloutStatus::Argument,
            Error::Gpu(_) => CalloutStatus::Gpu,
            Error::Cancelled => CalloutStatus::Cancelled,
            _ => CalloutStatus::Internal,
        };
        Self(status, error.to_string())
    }
}

thread_local! {
    static LAST_ERROR: RefCell<CString> = RefCell::default();
}

/// Why the last call on this thread that failed did so. Valid until the next one fails.
#[unsafe(no_mangle)]
pub extern "C" fn callout_last_error() -> *const c_char {
    LAST_ERROR.try_with(|message| message.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

/// Does the work of a C function. No panic gets past it.
pub(crate) fn guard(work: impl FnOnce() -> Result<()>) -> CalloutStatus {
    let outcome = catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let cause = panic.downcast_ref::<String>().map(String::as_str);
        let cause = cause.or_else(|| panic.downcast_ref().copied()).unwrap_or("unknown");
        Err(Failure(CalloutStatus::Internal, format!("a fault in callout: {cause}")))
    });
    let Err(Failure(status, message)) = outcome else { return CalloutStatus::Ok };
    _ = LAST_ERROR.try_with(|last| last.replace(c_string(&message)));
    status
}

/// Room for the deepest nesting that the limits allow, many times over.
const WALK_STACK: usize = 16 << 20;

/// Does work that walks through a file on a stack of its own. The host's may be small: a thread on
/// macOS has 512 KiB, and one of musl 128.
pub(crate) fn on_large_stack<T: Send>(work: impl Fn() -> T + Sync) -> T {
    thread::scope(|scope| {
        match thread::Builder::new().stack_size(WALK_STACK).spawn_scoped(scope, &work) {
            Ok(worker) => worker.join().unwrap_or_else(|panic| resume_unwind(panic)),
            Err(_) => work(),
        }
    })
}

/// A zero within the text would hide the rest of it from C.
pub(crate) fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', "\u{fffd}")).unwrap_or_default()
}

/// Keeps the strings, and the lists of ids, that a handle's structures point at.
#[derive(Default)]
pub(crate) struct Strings(Vec<CString>, Vec<Vec<u64>>);

impl Strings {
    pub fn keep_ids(&mut self, ids: &[InstanceId]) -> *const u64 {
        self.1.push_mut(ids.iter().map(|id| id.0).collect()).as_ptr()
    }

    /// The name of a component's file, or nothing.
    pub fn keep_file(&mut self, provenance: Option<&Provenance>) -> *const c_char {
        self.keep(provenance.map_or("", |own| &own.file))
    }

    pub fn keep(&mut self, text: impl AsRef<str>) -> *const c_char {
        self.0.push_mut(c_string(text.as_ref())).as_ptr()
    }
}

/// Structures for C, and the strings that they point at.
pub(crate) struct Table<T> {
    pub rows: Vec<T>,
    _strings: Strings,
}

impl<T> Table<T> {
    pub fn new<S>(
        sources: impl IntoIterator<Item = S>,
        row: impl Fn(S, &mut Strings) -> T,
    ) -> Self {
        let mut strings = Strings::default();
        let rows = sources.into_iter().map(|source| row(source, &mut strings)).collect();
        Self { rows, _strings: strings }
    }
}

pub(crate) fn row<T>(rows: &[T], index: usize) -> Result<&T> {
    let count = rows.len();
    rows.get(index).ok_or_else(|| Failure::argument(format!("index {index} is not below {count}")))
}

pub(crate) unsafe fn borrow<'a, T>(pointer: *const T, name: &str) -> Result<&'a T> {
    unsafe { pointer.as_ref() }.ok_or_else(|| Failure::null(name))
}

pub(crate) unsafe fn borrow_mut<'a, T>(pointer: *mut T, name: &str) -> Result<&'a mut T> {
    unsafe { pointer.as_mut() }.ok_or_else(|| Failure::null(name))
}

pub(crate) fn check_span<T>(start: *const T, count: usize, name: &str) -> Result<()> {
    if start.is_null() {
        return Err(Failure::null(name));
    }
    let fits = std::alloc::Layout::array::<T>(count).is_ok();
    fits.then_some(()).ok_or_else(|| Failure::argument(format!("`{name}` cannot be {count} long")))
}

pub(crate) unsafe fn slice<'a, T>(start: *const T, count: usize, name: &str) -> Result<&'a [T]> {
    check_span(start, count, name)?;
    Ok(unsafe { std::slice::from_raw_parts(start, count) })
}

pub(crate) unsafe fn text<'a>(start: *const c_char, name: &str) -> Result<&'a str> {
    check_span(start, 1, name)?;
    let text = unsafe { CStr::from_ptr(start) }.to_str();
    text.map_err(|_| Failure::argument(format!("`{name}` is not UTF-8")))
}

/// Guards a function that changes a handle.
pub(crate) unsafe fn change<T>(
    handle: *mut T,
    name: &str,
    work: impl FnOnce(&mut T) -> Result<()>,
) -> CalloutStatus {
    guard(|| work(unsafe { borrow_mut(handle, name) }?))
}

/// The entry of a table that a C constant stands for.
pub(crate) fn chosen<T: Copy>(table: &[(u32, T)], number: u32, what: &str) -> Result<T> {
    let found = table.iter().find(|(own, _)| *own == number).map(|&(_, it)| it);
    found.ok_or_else(|| Failure::argument(format!("{number} is not {what}")))
}

/// Guards a function with one result, which is `otherwise` if it fails.
pub(crate) unsafe fn answer<T>(
    out: *mut T,
    otherwise: T,
    work: impl FnOnce() -> Result<T>,
) -> CalloutStatus {
    guard(|| {
        check_span(out, 1, "out")?;
        unsafe { out.write(otherwise) };
        let value = work()?;
        unsafe { out.write(value) };
        Ok(())
    })
}

/// Guards a function that makes a handle.
pub(crate) unsafe fn create<T>(
    out: *mut *mut T,
    work: impl FnOnce() -> Result<T>,
) -> CalloutStatus {
    unsafe { answer(out, std::ptr::null_mut(), || Ok(Box::into_raw(Box::new(work()?)))) }
}

/// Guards a function that gives out one of a handle's structures.
pub(crate) unsafe fn lend<'a, T: 'a>(
    out: *mut *const T,
    index: usize,
    rows: impl FnOnce() -> Result<&'a [T]>,
) -> CalloutStatus {
    unsafe { answer(out, std::ptr::null(), || Ok(row(rows()?, index)?)) }
}

pub(crate) unsafe fn free<T>(handle: *mut T) {
    if !handle.is_null() {
        guard(|| {
            drop(unsafe { Box::from_raw(handle) });
            Ok(())
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_status_and_a_message() {
        assert_eq!(guard(|| panic!("no {}\0 here", 1)), CalloutStatus::Internal);
        let message = unsafe { CStr::from_ptr(callout_last_error()) };
        assert_eq!(message.to_str(), Ok("a fault in callout: no 1\u{fffd} here"));
    }
}
