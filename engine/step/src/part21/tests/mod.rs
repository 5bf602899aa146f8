mod damage;
mod files;
mod properties;
mod values;

use callout_core::diagnostic::{Code, Severity};
use callout_core::error::Error;
use callout_core::id::InstanceId;

use super::*;

/// A whole file whose data starts on line 2.
fn file(writer: &str, data: &str) -> String {
    format!(
        "ISO-10303-21;HEADER;FILE_DESCRIPTION(('a','b'),'2;1');FILE_NAME('','',(''),(''),'pre','{writer}','');\
         FILE_SCHEMA(('AUTOMOTIVE_DESIGN'));ENDSEC;DATA;\n{data}\nENDSEC;\nEND-ISO-10303-21;\n"
    )
}

fn read(bytes: impl Into<Vec<u8>>) -> std::result::Result<Exchange, Error> {
    Exchange::read(bytes.into(), &ReadOptions::default())
}

fn instance(exchange: &Exchange, id: u64) -> Instance<'_> {
    exchange.get(InstanceId(id)).unwrap_or_else(|| panic!("no #{id}: {:?}", exchange.diagnostics()))
}

fn ids(exchange: &Exchange) -> Vec<u64> {
    exchange.instances().map(|instance| instance.id().0).collect()
}

/// The code, id and line of each diagnostic.
fn faults(exchange: &Exchange) -> Vec<(Code, Option<u64>, Option<u64>)> {
    exchange.diagnostics().iter().map(|it| (it.code, it.id.map(|id| id.0), it.line)).collect()
}
