//! How the engine's types are serialised within commands, which a web page sends as JSON.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// As text, since JavaScript's numbers have only 53 bits.
pub mod digits {
    use super::*;

    pub fn serialize<S: Serializer>(number: &u64, to: S) -> Result<S::Ok, S::Error> {
        to.collect_str(number)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<u64, D::Error> {
        String::deserialize(from)?.parse().map_err(Error::custom)
    }
}

pub mod id {
    use callout_engine::InstanceId;

    use super::*;

    pub fn serialize<S: Serializer>(id: &InstanceId, to: S) -> Result<S::Ok, S::Error> {
        digits::serialize(&id.0, to)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<InstanceId, D::Error> {
        digits::deserialize(from).map(InstanceId)
    }
}

pub mod look {
    use callout_engine::Look;

    use super::*;

    pub fn serialize<S: Serializer>(look: &Look, to: S) -> Result<S::Ok, S::Error> {
        to.collect_str(look)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Look, D::Error> {
        String::deserialize(from)?.parse().map_err(Error::custom)
    }
}

/// A point and a normal.
pub mod section {
    use callout_engine::Section;

    use super::*;

    pub fn serialize<S: Serializer>(section: &Option<Section>, to: S) -> Result<S::Ok, S::Error> {
        section.map(|section| (section.point(), section.normal())).serialize(to)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Option<Section>, D::Error> {
        let section = Option::deserialize(from)?.map(|(point, normal)| Section::new(point, normal));
        section.transpose().map_err(Error::custom)
    }
}
