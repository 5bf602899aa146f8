//! Reads the scans that an SXF drawing names, under the rules for the files of a split assembly.
//!
//! A scan that cannot be read costs only itself: its frame is still drawn, and a warning names it.

use std::collections::HashMap;
use std::io::{self, ErrorKind};
use std::sync::Arc;

use callout_core::diagnostic::Code;
use callout_core::error::Error;
use callout_core::id::IdMap;
use callout_core::limits::Limits;
use callout_core::scan::{Fault, Scan};
use callout_step::external::{FileStore, find_any, name};
use callout_step::model::scans::{ScanName, images_in_attributes, scan_groups};
use callout_step::part21::{Exchange, ReadOptions};

use super::components::ComponentPaths;

/// The code of a warning, and what it says of the file.
type Failure = (Code, String);

/// A place to look, and the drawing's own path there.
pub(super) type SearchPath<'a> = (&'a mut dyn FileStore, &'a str);

struct Loader<'a, 'p> {
    places: Vec<SearchPath<'p>>,
    paths: &'a mut ComponentPaths,
    limits: Limits,
    /// What is left of the limits on files, bytes and pixels.
    left: Limits,
}

/// The scan of each group that has one.
pub(super) fn read_scans(
    exchange: &mut Exchange,
    places: Vec<SearchPath<'_>>,
    paths: &mut ComponentPaths,
    options: &ReadOptions,
) -> Result<IdMap<Arc<Scan>>, Error> {
    let own = places.first().map_or("", |(_, own)| name::last_name(own));
    let own_attributes = format!("{}.SAF", own.rsplit_once('.').map_or(own, |(stem, _)| stem));
    let mut loader = Loader { places, paths, limits: options.limits, left: options.limits };
    let (mut attributes, mut decoded) = (HashMap::new(), HashMap::new());
    let (mut scans, mut warnings) = (IdMap::default(), Vec::new());
    for (group, name) in scan_groups(exchange) {
        options.progress.check()?;
        let file = match name {
            ScanName::File(file) => file,
            ScanName::InAttributes { figure, file } => {
                let file = file.unwrap_or_else(|| own_attributes.clone());
                let images = attributes.entry(file).or_insert_with_key(|file| {
                    loader.images(file).unwrap_or_else(|(code, cause)| {
                        let message = format!("the attribute file '{file}' {cause}, so any scan that it names is left out");
                        warnings.push(group.warning(code, message));
                        HashMap::new()
                    })
                });
                let Some(image) = images.get(&figure) else { continue };
                image.clone()
            }
        };
        match decoded.entry(file.clone()).or_insert_with(|| loader.scan(&file)) {
            Ok(scan) => {
                if scan.is_damaged {
                    let message = format!(
                        "the scan '{file}' is cut short or damaged, so part of it is missing or wrong"
                    );
                    warnings.push(group.warning(Code::MissingFile, message));
                }
                scans.insert(group.id(), scan.clone());
            }
            Err((code, cause)) => {
                let message = format!("the scan '{file}' {cause}, so only its frame is drawn");
                warnings.push(group.warning(*code, message));
            }
        }
    }
    warnings.into_iter().for_each(|warning| exchange.report(warning));
    Ok(scans)
}

impl Loader<'_, '_> {
    fn images(&mut self, file: &str) -> Result<HashMap<String, String>, Failure> {
        Ok(images_in_attributes(&self.read(file)?).map_err(unreadable)?.into_iter().collect())
    }

    fn scan(&mut self, file: &str) -> Result<Arc<Scan>, Failure> {
        let Limits { scan_pixels, scan_size, .. } = self.limits;
        let scan = Scan::decode(self.read(file)?, &self.left).map_err(|fault| {
            let ([width, height], excess) = match fault {
                Fault::Unreadable(cause) => return unreadable(cause),
                Fault::TooManyPixels(size) => {
                    (size, format!(", past the scan-pixels limit of {scan_pixels}"))
                }
                Fault::TooManyBytes(size, bytes) => (
                    size,
                    format!(" and needs {bytes} bytes, past the scan-size limit of {scan_size}"),
                ),
            };
            (Code::Limit, format!("has {width} x {height} pixels{excess}"))
        })?;
        self.left.scan_pixels -= scan.whole.size[0] * scan.whole.size[1];
        self.left.scan_size = self.left.scan_size.saturating_sub(scan.whole.bytes().len());
        Ok(Arc::new(scan))
    }

    fn read(&mut self, file: &str) -> Result<Vec<u8>, Failure> {
        if self.places.is_empty() {
            return Err((Code::MissingFile, "is not opened, as no other file may be".into()));
        }
        let past = |name, limit| (Code::Limit, format!("goes past the {name} limit of {limit}"));
        self.left.files = self.left.files.checked_sub(1).ok_or(past("files", self.limits.files))?;
        let mut error = io::Error::from(ErrorKind::NotFound);
        for (store, own) in &mut self.places {
            let paths = name::paths(own, file);
            let found = find_any(*store, &paths).inspect_err(|_| {
                self.paths.missing.extend(paths.iter().filter_map(|path| store.place(path)));
            });
            let read = found.and_then(|found| {
                self.paths.read.extend(store.place(&found));
                store.read(&found, self.left.external_size)
            });
            match read {
                Ok(bytes) => {
                    self.left.external_size -= bytes.len();
                    return Ok(bytes);
                }
                Err(cause) if error.kind() == ErrorKind::NotFound => error = cause,
                Err(_) => {}
            }
        }
        Err(match error.kind() {
            ErrorKind::FileTooLarge => past("external-size", self.limits.external_size),
            ErrorKind::NotFound => (Code::MissingFile, "is not found with the drawing".into()),
            _ => (Code::MissingFile, format!("is not opened ({error})")),
        })
    }
}

fn unreadable(cause: String) -> Failure {
    (Code::MissingFile, format!("cannot be read ({cause})"))
}
