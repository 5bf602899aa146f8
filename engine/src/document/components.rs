//! Reads the files of a split assembly into one [`Exchange`].
//!
//! Files are taken breadth first, and each once however many others name it, so a cycle ends by
//! itself. A file that cannot be had costs only its own component.

use std::collections::{HashMap, HashSet};
use std::io::{self, ErrorKind};
use std::path::PathBuf;

use callout_core::diagnostic::{Code, Diagnostic};
use callout_core::error::Error;
use callout_core::id::{InstanceId, Provenance};
use callout_core::sorting::Sorting;
use callout_step::external::{Archive, FileStore, Members, find_any, name};
use callout_step::model::external::external_files;
use callout_step::part21::{Exchange, ReadOptions, step_members};

/// The files on disk that a document depends on, beside the named one.
#[derive(Clone, Debug, Default)]
pub(super) struct ComponentPaths {
    pub read: Vec<PathBuf>,
    pub missing: Vec<PathBuf>,
}

/// One place where a file names another.
struct Request {
    /// The paths to try, the likeliest first.
    names: Vec<String>,
    target: Link,
}

enum Link {
    /// A `document` that stands for the whole file.
    Document(InstanceId),
    /// A number of the REFERENCE section, and the anchor that it stands for.
    Address(u64, String),
}

/// The code of a warning, and what it says of the file.
type Failure = (Code, String);

struct Loader<'a> {
    exchange: &'a mut Exchange,
    store: Option<&'a mut dyn FileStore>,
    options: &'a ReadOptions,
    /// What came of each path in the store: the number of its file, or why there is none.
    opened: HashMap<String, Result<usize, Failure>>,
    bytes_left: usize,
    paths: ComponentPaths,
}

/// Joins the files that an exchange names to it. `own` is its own path in the store. With no store,
/// each of them is only reported.
pub(super) fn join_components(
    exchange: &mut Exchange,
    own: &str,
    store: Option<&mut dyn FileStore>,
    options: &ReadOptions,
) -> Result<ComponentPaths, Error> {
    let mut loader = Loader {
        exchange,
        store: store.map(|store| store as _),
        options,
        opened: HashMap::from([(own.to_owned(), Ok(0))]),
        bytes_left: options.limits.external_size,
        paths: ComponentPaths::default(),
    };
    let mut file = 0;
    while file < loader.exchange.file_count() {
        let from = loader.exchange.file_name(file).unwrap_or(own).to_owned();
        let mut reported = HashSet::new();
        for request in requests(loader.exchange, file) {
            let opened = loader.open(&request.paths(&from));
            options.progress.check()?;
            match (opened, &request.target) {
                (Ok(other), Link::Document(id)) => loader.exchange.link_document(*id, other),
                (Ok(other), Link::Address(number, anchor)) => {
                    loader.exchange.link_address((file, *number), other, anchor);
                }
                (Err(failure), _) if reported.insert(request.names.clone()) => {
                    loader.report(file, &request, failure);
                }
                (Err(_), _) => {}
            }
        }
        file += 1;
    }
    loader.paths.missing.order();
    loader.paths.missing.dedup();
    Ok(loader.paths)
}

/// Reads an archive that holds an assembly together with its components. `None` for any other file.
pub(super) fn read_archive(bytes: &[u8], options: &ReadOptions) -> Result<Option<Exchange>, Error> {
    let archive = Archive::new(bytes).filter(Archive::has_several);
    let Some(mut archive) = archive else { return Ok(None) };
    let members = step_members(bytes);
    let Some(top) = top_member(&mut archive, &members, options)? else { return Ok(None) };
    let top = &archive.path(top).to_owned();
    let mut exchange = Exchange::read(archive.read(top, options.limits.unpacked_size)?, options)?;
    join_components(&mut exchange, top, Some(&mut archive), options)?;

    let read: HashSet<_> = (0..exchange.file_count()).map(|n| exchange.file_name(n)).collect();
    let paths = members.iter().map(|&member| archive.path(member));
    let mut unread = paths.filter(|path| path != top && !read.contains(&Some(*path)));
    if let Some(first) = unread.next() {
        let more = Some(unread.count()).filter(|&more| more > 0);
        let more = more.map(|count| format!(" and {count} more")).unwrap_or_default();
        let message = format!(
            "{top} and its components are read, but not {first}{more}; \
             unpack the archive to open the others"
        );
        exchange.report(Diagnostic::warning(Code::Unsupported, message));
    }
    Ok(Some(exchange))
}

/// The first member that names others and is named by none; in a cycle, the first that names any.
pub(super) fn top_member(
    archive: &mut impl Members,
    members: &[usize],
    options: &ReadOptions,
) -> Result<Option<usize>, Error> {
    let (mut naming, mut named) = (Vec::new(), HashSet::new());
    let mut bytes_left = options.limits.external_size.saturating_add(options.limits.unpacked_size);
    for &member in members.iter().take(options.limits.files.saturating_add(1)) {
        options.progress.check()?;
        let limit = bytes_left.min(options.limits.unpacked_size);
        let path = archive.path(member).to_owned();
        let read = archive.read(&path, limit).map(|bytes| Exchange::read(bytes, options));
        let Ok(Ok(exchange)) = read else {
            // A file that fails may have been unpacked as far as the limit, so it is charged too.
            bytes_left /= 2;
            continue;
        };
        bytes_left = bytes_left.saturating_sub(exchange.size());
        let requests = requests(&exchange, 0);
        let found = requests.iter().flat_map(|request| {
            find_any(archive, &request.paths(&path)).and_then(|found| archive.member(&found))
        });
        let found: Vec<usize> = found.filter(|&found| found != member).collect();
        naming.extend((!found.is_empty()).then_some(member));
        named.extend(found);
    }
    Ok(naming.iter().find(|member| !named.contains(*member)).or(naming.first()).copied())
}

fn requests(exchange: &Exchange, file: usize) -> Vec<Request> {
    let documents = external_files(exchange, file).into_iter().map(|external| Request {
        names: external.names,
        target: Link::Document(external.document.id()),
    });
    let addresses = exchange.addresses(file).map(|(number, address)| Request {
        names: vec![address.file.clone()],
        target: Link::Address(number, address.anchor.clone()),
    });
    documents.chain(addresses).collect()
}

impl Request {
    fn paths(&self, from: &str) -> Vec<String> {
        let mut seen = HashSet::new();
        let paths = self.names.iter().flat_map(|written| name::paths(from, written));
        paths.filter(|path| seen.insert(path.clone())).collect()
    }
}

impl Loader<'_> {
    fn open(&mut self, paths: &[String]) -> Result<usize, Failure> {
        let Some(store) = self.store.as_deref_mut() else {
            return Err((Code::MissingFile, "is not opened, as no other file may be".into()));
        };
        if let Some(known) = paths.first().and_then(|path| self.opened.get(path)) {
            return known.clone();
        }
        let found = find_any(store, paths).map_err(|cause| {
            self.paths.missing.extend(paths.iter().filter_map(|path| store.place(path)));
            unreadable(&cause)
        })?;
        if let Some(known) = self.opened.get(&found) {
            return known.clone();
        }
        self.paths.read.extend(store.place(&found));
        let limit = self.options.limits.files;
        let joined = match self.opened.len() > limit {
            true => Err((Code::Limit, format!("is past the files limit of {limit}"))),
            false => store.read(&found, self.bytes_left).map_err(|cause| match cause.kind() {
                ErrorKind::FileTooLarge => too_large(self.options),
                _ => unreadable(&cause),
            }),
        };
        let joined = joined.and_then(|bytes| self.join(bytes, &found));
        self.opened.insert(found, joined.clone());
        joined
    }

    fn join(&mut self, bytes: Vec<u8>, path: &str) -> Result<usize, Failure> {
        let (mut options, packed) = (self.options.clone(), bytes.len());
        let is_bound = self.bytes_left < options.limits.unpacked_size;
        options.limits.unpacked_size = options.limits.unpacked_size.min(self.bytes_left);
        let read = Exchange::read(bytes, &options);
        let spent = match &read {
            Ok(exchange) => exchange.size().max(packed),
            Err(Error::Limit(_)) => options.limits.unpacked_size,
            Err(_) => packed,
        };
        self.bytes_left = self.bytes_left.saturating_sub(spent);
        read.and_then(|other| self.exchange.join(other, path)).map_err(|cause| match cause {
            Error::Limit(_) if is_bound => too_large(self.options),
            Error::Limit(_) => (Code::Limit, format!("cannot be read ({cause})")),
            _ => (Code::MissingFile, format!("cannot be read ({cause})")),
        })
    }

    fn report(&mut self, file: usize, request: &Request, (code, cause): Failure) {
        let message = match request.names[0].as_str() {
            "" => "a component is in a file that is not named, and is left out".to_owned(),
            name => format!("the file '{name}' {cause}, so what it holds is left out"),
        };
        let warning = Diagnostic::warning(code, message);
        let at = match request.target {
            Link::Document(id) => self.exchange.get(id),
            Link::Address(..) => None,
        };
        let own = |name: &str| Provenance::new(name, None);
        let warning = match at {
            Some(document) => document.blame(warning),
            None => warning.with_provenance(self.exchange.file_name(file).map(own)),
        };
        self.exchange.report(warning);
    }
}

fn unreadable(cause: &io::Error) -> Failure {
    let words = match cause.kind() {
        ErrorKind::NotFound => "is not found with the assembly".to_owned(),
        _ => format!("is not opened ({cause})"),
    };
    (Code::MissingFile, words)
}

fn too_large(options: &ReadOptions) -> Failure {
    let limit = options.limits.external_size;
    (Code::Limit, format!("goes past the external-size limit of {limit} bytes"))
}
