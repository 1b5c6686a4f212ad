//! Descriptions that collide, or fail their own trigger tests.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use super::{Context, Finding, Sibling};
use crate::host::skill::{Identity, Skill};
use crate::model::Severity;
use crate::text::{counted, shorten};
use crate::trigger::collisions::{Overlap, overlaps};
use crate::trigger::suite::{TestFile, Tests, Unreadable, has_general_name};
use crate::trigger::{Lexicon, Outcome, Roster, Trial};

const MAX_RELATED_PROMPTS: usize = 10;

/// The skills of a batch whose descriptions compete for the same prompts.
#[derive(Default)]
pub struct Collisions {
    overlaps: BTreeMap<usize, Overlap>,
    /// Built when the first skill with tests needs it.
    roster: OnceLock<Roster>,
}

impl Collisions {
    pub fn new(skills: &[Sibling]) -> Self {
        let identities: Vec<_> = skills.iter().map(|skill| &skill.identity).collect();
        Self {
            overlaps: overlaps(&identities),
            roster: OnceLock::new(),
        }
    }
}

/// A skill is set against the others of the run; a plugin's skill, against the plugin's others.
pub(super) fn check(cx: &Context) {
    let loaded = cx
        .host
        .skills
        .iter()
        .filter_map(|skill| Some((skill, skill.identity()?)));
    if let Some(index) = cx.batch.index_of(&cx.package.root.label) {
        for (skill, _) in loaded {
            check_skill(cx, skill, index, &cx.batch.skills, &cx.batch.collisions);
        }
        return;
    }
    let (mut skills, mut siblings) = (Vec::new(), Vec::new());
    for (skill, identity) in loaded {
        let label = skill.folder.clone();
        siblings.push(Sibling { label, identity });
        skills.push(skill);
    }
    let collisions = Collisions::new(&siblings);
    for (index, skill) in skills.into_iter().enumerate() {
        check_skill(cx, skill, index, &siblings, &collisions);
    }
}

fn check_skill(
    cx: &Context,
    skill: &Skill,
    index: usize,
    siblings: &[Sibling],
    collisions: &Collisions,
) {
    if let Some(overlap) = collisions.overlaps.get(&index) {
        cx.report(collision(skill, overlap, &siblings[overlap.other]));
    }

    let identity = &siblings[index].identity;
    let mut tests = Tests::default();
    for file in TestFile::of_skill(cx.package, &skill.folder) {
        match file {
            Ok(file) => {
                let names = [&*identity.name, &*skill.folder_name];
                let is_skill = |name: &str| roster(siblings, collisions).has(name);
                tests.add_file(&file, &file.source.path, names, true, &is_skill);
            }
            Err(problem) => cx.report(unreadable(cx, &problem)),
        }
    }
    if tests.labelled.is_empty() {
        return;
    }
    let outcomes =
        Trial::new(identity, &tests, roster(siblings, collisions)).outcomes(&identity.description);
    let metrics = Outcome::metrics(&outcomes);
    // A plugin gets the worst grade of its skills.
    let so_far = cx.notes.borrow_mut().trigger_grade.take();
    cx.notes.borrow_mut().trigger_grade = so_far.max(metrics.grade.map(String::from));
    if let Some(shortfall) = metrics.shortfall(&cx.settings.trigger) {
        below_threshold(cx, identity, &shortfall, &outcomes);
    }
}

fn roster<'c>(siblings: &[Sibling], collisions: &'c Collisions) -> &'c Roster {
    collisions.roster.get_or_init(|| {
        let offered = siblings
            .iter()
            .map(|skill| &skill.identity)
            .filter(|skill| skill.model_invocable);
        Roster::new(
            offered.map(|skill| (&*skill.name, &*skill.description)),
            Lexicon::built_in(),
        )
    })
}

fn collision(skill: &Skill, overlap: &Overlap, other: &Sibling) -> Finding {
    let name = shorten(&other.identity.name, 64);
    let more = match overlap.more {
        0 => String::new(),
        more => format!(" It also collides with {}.", counted(more, "other skill")),
    };
    let likeness = match overlap.is_identical {
        true => "is the same as".to_owned(),
        false => format!("shares its key words ({}) with", overlap.shared.join(", ")),
    };
    let message = format!(
        "The description {likeness} that of `{name}` ({}), so an agent that has both will often pick the wrong one.{more}",
        other.label
    );
    let finding = Finding::new("trigger/description-collision", message).help(format!(
        "Say what only this skill does, and send the rest on: \"Not for …; use {name} instead.\" If both do the same job, keep one."
    ));
    match skill.frontmatter.field("description") {
        Some(field) => finding.at(&skill.path, field.span),
        None => finding.in_file(&skill.path),
    }
}

fn unreadable(cx: &Context, problem: &Unreadable) -> Finding {
    let thresholds = &cx.settings.trigger;
    let severity = if thresholds.min_grade.is_some() || thresholds.min_accuracy.is_some() {
        Severity::Error
    } else if has_general_name(&problem.path) {
        Severity::Info
    } else {
        Severity::Warning
    };
    let message = format!("No trigger test in this file is run: {}.", problem.cause);
    let finding = Finding::new("trigger/unreadable-tests", message).severity(severity);
    match problem.place {
        Some((span, _)) => finding.at(&problem.path, span),
        None => finding.in_file(&problem.path),
    }
}

fn below_threshold(cx: &Context, identity: &Identity, shortfall: &str, outcomes: &[Outcome]) {
    let wrong: Vec<_> = outcomes
        .iter()
        .filter(|outcome| !outcome.is_right())
        .collect();
    let fault = |outcome: &Outcome| match (&outcome.taken_by, outcome.fires) {
        (_, true) => "fires, and should not".to_owned(),
        (Some(sibling), false) => format!("should fire, but goes to `{sibling}`"),
        (None, false) => "should fire, and does not".to_owned(),
    };
    let file = |outcome: &Outcome| outcome.test.file.clone().unwrap_or_default();
    let Some((first, others)) = wrong.split_first() else {
        return;
    };
    let message = format!(
        "`{}` has {shortfall}, on its trigger tests: it gets {} of {} wrong. This one {}.",
        identity.name,
        wrong.len(),
        counted(outcomes.len(), "prompt"),
        fault(first),
    );
    let finding = Finding::new("trigger/below-threshold", message)
        .at(&file(first), first.test.span)
        .label(fault(first));
    let others = others.iter().take(MAX_RELATED_PROMPTS);
    cx.report(others.fold(finding, |finding, other| {
        finding.related(&file(other), other.test.span, fault(other))
    }));
}
