//! The settings that choose a ring and its closure.

use serde::{Deserialize, Serialize};

use crate::closure::{Kind, QuasiIntegral};
use crate::rings;

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub ring: String,
    pub closure: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub functions: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub parameters: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub radicand: Option<String>,
    pub variable: String,
    #[serde(rename = "quasi-integral", skip_serializing_if = "QuasiIntegral::is_default")]
    pub quasi_integral: QuasiIntegral,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub modulus: Option<u64>,
    #[serde(skip)]
    pub is_ring_chosen: Aside,
    /// Whether the closure and the variable are only what the ring `sequences` brought along.
    #[serde(skip)]
    pub are_implied: [Aside; 2],
}

/// A flag that tells no two settings apart, so that it splits no scope and changes no record.
#[derive(Clone, Copy, Debug, Default, Eq)]
pub struct Aside(pub bool);

impl PartialEq for Aside {
    fn eq(&self, _: &Aside) -> bool {
        true
    }
}

impl std::hash::Hash for Aside {
    fn hash<H: std::hash::Hasher>(&self, _: &mut H) {}
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            ring: "rational".into(),
            closure: "free".into(),
            functions: Vec::new(),
            parameters: Vec::new(),
            radicand: None,
            variable: "x".into(),
            quasi_integral: QuasiIntegral::default(),
            modulus: None,
            is_ring_chosen: Aside(false),
            are_implied: Default::default(),
        }
    }
}

impl Settings {
    /// With this ring, and no larger one.
    pub fn with_ring(self, name: &str) -> Settings {
        let mut new = Settings { ring: name.into(), is_ring_chosen: Aside(true), ..self };
        let (usual, is_discrete) = (Settings::default(), new.is_discrete());
        let slots = [
            (&mut new.closure, usual.closure, Kind::Internal.name()),
            (&mut new.variable, usual.variable, "n"),
        ];
        for ((slot, usual, own), is_implied) in slots.into_iter().zip(&mut new.are_implied) {
            if is_discrete && *slot == usual {
                (*slot, *is_implied) = (own.into(), Aside(true));
            } else if !is_discrete && std::mem::take(is_implied).0 {
                *slot = usual;
            }
        }
        new
    }

    pub fn is_discrete(&self) -> bool {
        self.ring == "sequences"
    }

    /// Forgets the settings that belong to other rings.
    pub fn drop_foreign(&mut self) {
        let needs = rings::find(&self.ring).ok().and_then(|ring| ring.needs);
        self.functions.retain(|_| needs == Some("functions"));
        self.radicand.take_if(|_| needs != Some("radicand"));
    }

    /// Whether the name belongs to the ring.
    pub fn declares(&self, name: &str) -> bool {
        name == self.variable
            || self.functions.iter().chain(&self.parameters).any(|own| own == name)
    }

    pub fn with_closure(&self, kind: Kind) -> Settings {
        Settings { closure: kind.name().into(), ..self.clone() }
    }
}
