//! Works out from the command line which descriptions to test, and on which prompts.

use std::collections::HashSet;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::Args;
use crate::error::{Error, Result};
use crate::host::HostView;
use crate::host::skill::{FILE_NAME, Identity};
use crate::package::{Kind, Package, SourceFile};
use crate::scan::Scan;
use crate::settings::Settings;
use crate::source::{Target, Tree};
use crate::text::{counted, nearest, shorten};
use crate::trigger::suite::{self, Draft, TestFile, Tests, Unreadable, is_name};
use crate::trigger::{Subject, UNNAMED};

/// Each is set against every skill's name.
const MAX_HINTED_NAMES: usize = 50;

#[derive(Default)]
pub struct Found {
    pub subjects: Vec<Subject>,
    pub warnings: Vec<String>,
    /// Tests that could not be run. They do not stop the others.
    pub failures: Vec<Error>,
}

/// A test file that has been read, with its path in the report.
type Labelled = (String, TestFile);

pub fn gather(args: &Args, settings: &Settings) -> Result<Found> {
    let (named, mut paths): (Vec<_>, Vec<_>) = args
        .paths
        .iter()
        .cloned()
        .partition(|path| is_test_file(path));
    let mut files = args
        .files
        .iter()
        .chain(&named)
        .map(|path| open(path))
        .collect::<Result<Vec<_>>>()?;
    let is_inline = !args.should_fire.is_empty() || !args.should_not_fire.is_empty();
    let looks_for_tests = files.is_empty() && !is_inline;
    if paths.is_empty() {
        let has_description = args.description.is_some() || !drafts(args, &files).is_empty();
        let around = files
            .first()
            .and_then(|(label, _)| skill_around(Path::new(label)));
        paths.extend(around.or_else(|| (looks_for_tests || !has_description).then(|| ".".into())));
    }

    let mut found = Found::default();
    let own_files = found.load(&paths, settings, looks_for_tests)?;
    let mut shared = Vec::new();
    for file in paths
        .iter()
        .filter(|_| looks_for_tests)
        .flat_map(|path| beside_skills(path))
    {
        match open(&file) {
            Ok(file) if found.subjects.is_empty() => files.push(file),
            Ok(file) => shared.push(file),
            Err(error) if found.subjects.is_empty() => return Err(error),
            Err(error) => found.warnings.push(format!("{error}.")),
        }
    }
    let drafts = drafts(args, &files);
    let mut chosen = None;
    for draft in &drafts {
        let index = found.adopt(draft, drafts.len() == 1, args);
        chosen = (drafts.len() == 1).then_some(index);
    }
    if found.subjects.is_empty() && found.failures.is_empty() {
        return Err(Error::new(
            "no skill found to test: name its folder, or pass --description",
        ));
    }
    if let Some(name) = &args.skill {
        chosen = Some(
            found
                .position(name)
                .ok_or_else(|| found.unknown_skill(name))?,
        );
    }
    let chosen = chosen.or((found.subjects.len() == 1).then_some(0));

    let names = found
        .subjects
        .iter()
        .flat_map(|subject| [&subject.identity.name, &subject.folder_name]);
    let names: HashSet<_> = names.map(|name| name.to_lowercase()).collect();
    let is_skill = |name: &str| {
        let name = name.to_lowercase();
        names.contains(&name) || names.contains(suite::bare_name(&name))
    };
    for (index, file) in &own_files {
        if chosen.is_none_or(|chosen| chosen == *index) {
            found.warn_of_strangers(file, true, &is_skill);
            add(&mut found.subjects[*index], file, true, &is_skill);
            compare_drafts(&mut found.subjects[*index], file);
        }
    }
    let given = files.iter().map(|file| (file, true));
    for (file, is_given) in given.chain(shared.iter().map(|file| (file, false))) {
        found.share(file, is_given, chosen, &is_skill)?;
    }
    if is_inline {
        let tests =
            &mut found.subjects[chosen.ok_or_else(|| which_skill("the prompts are"))?].tests;
        tests.add_inline(&args.should_fire, true);
        tests.add_inline(&args.should_not_fire, false);
    }
    if !args.compare.is_empty() {
        let mut tested = found
            .subjects
            .iter_mut()
            .filter(|subject| subject.tests.exist());
        match (tested.next(), tested.next()) {
            (Some(_), Some(_)) => return Err(which_skill("--compare is")),
            (Some(only), None) => drop(only.alternatives.splice(..0, args.compare.clone())),
            (None, _) => {}
        }
    }
    Ok(found)
}

impl Found {
    /// Adds the skills under `paths`, and returns the test files of each.
    fn load(
        &mut self,
        paths: &[PathBuf],
        settings: &Settings,
        wants_tests: bool,
    ) -> Result<Vec<(usize, Labelled)>> {
        let targets = paths
            .iter()
            .map(|path| Target::local(path))
            .collect::<Result<Vec<_>>>()?;
        let scan = Scan::discover(&targets, settings);
        self.failures = scan.failures;
        let mut files = Vec::new();
        for root in scan
            .roots
            .iter()
            .filter(|root| matches!(root.kind, Kind::Skill | Kind::Plugin))
        {
            let package = Package::load(root, &settings.limits);
            let below = |path: &str| match path {
                "" => root.label.clone(),
                _ => format!("{}/{path}", root.label.trim_end_matches('/')),
            };
            for skill in HostView::of(&package, &settings.host).skills {
                let path = below(&skill.folder);
                let own = if wants_tests {
                    TestFile::of_skill(&package, &skill.folder)
                } else {
                    Vec::new()
                };
                let Some(identity) = skill.identity() else {
                    let error = Error::at(
                        path,
                        "the host does not load this skill, so it never fires; `skill-vet check` says why",
                    );
                    match own.is_empty() && scan.roots.len() > 1 {
                        true => self.warnings.push(format!("{error}.")),
                        false => self.failures.push(error),
                    }
                    continue;
                };
                for file in own {
                    match file {
                        Ok(file) => {
                            files.push((self.subjects.len(), (below(&file.source.path), file)))
                        }
                        Err(problem) => {
                            self.failures.push(failure(&below(&problem.path), &problem))
                        }
                    }
                }
                self.push(Some(path), skill.folder_name, identity);
            }
        }
        Ok(files)
    }

    fn push(&mut self, path: Option<String>, folder_name: String, identity: Identity) {
        self.subjects.push(Subject {
            path,
            folder_name,
            identity,
            tests: Tests::default(),
            alternatives: Vec::new(),
        });
    }

    fn position(&self, written: &str) -> Option<usize> {
        let find = |name: fn(&Subject) -> &str| {
            self.subjects
                .iter()
                .position(|subject| is_name(written, name(subject)))
        };
        find(|subject| &subject.identity.name).or_else(|| find(|subject| &subject.folder_name))
    }

    fn unknown_skill(&self, name: &str) -> Error {
        let names = self.subjects.iter().map(|subject| &*subject.identity.name);
        let hint = nearest(name, names).map(|near| format!("; did you mean `{near}`?"));
        Error::new(format!(
            "there is no skill `{name}` here{}",
            hint.unwrap_or_default()
        ))
    }

    /// A slip in a skill's name would turn a test round, or drop it, in silence.
    fn warn_of_strangers(
        &mut self,
        (label, file): &Labelled,
        is_own: bool,
        is_skill: &dyn Fn(&str) -> bool,
    ) {
        let names = file.skill_names(is_own).into_iter();
        let strangers: Vec<_> = names.filter(|name| !is_skill(name)).collect();
        let Some((first, others)) = strangers.split_first() else {
            return;
        };
        let known = || self.subjects.iter().map(|subject| &*subject.identity.name);
        let mut listed = strangers.iter().take(MAX_HINTED_NAMES);
        let slip = listed.find_map(|name| Some((name, nearest(name, known())?)));
        let name = shorten(slip.map_or(first, |(name, _)| name), 64);
        let hint = slip.map(|(_, near)| format!(" (did you mean `{near}`?)"));
        let more = (!others.is_empty())
            .then(|| format!(", nor {} that it names", counted(others.len(), "other")));
        self.warnings.push(format!(
            "{label}: there is no skill `{name}` here{}{}. A prompt routed to a missing skill counts as one that should not fire.",
            hint.unwrap_or_default(),
            more.unwrap_or_default(),
        ));
    }

    /// Gives a description to the skill that it is meant for, or adds it as a new one.
    fn adopt(&mut self, draft: &Draft, is_only: bool, args: &Args) -> usize {
        let name = args
            .skill
            .as_ref()
            .filter(|_| is_only)
            .or(draft.name.as_ref());
        let is_for_the_one = is_only && self.subjects.len() == 1 && args.skill.is_none();
        let description = draft.description.clone();
        let Some(index) = name
            .and_then(|name| self.position(name))
            .or(is_for_the_one.then_some(0))
        else {
            let name = name.map_or(UNNAMED, String::as_str).to_owned();
            self.push(
                None,
                name.clone(),
                Identity {
                    name,
                    description,
                    model_invocable: true,
                },
            );
            return self.subjects.len() - 1;
        };
        let subject = &mut self.subjects[index];
        if args.description.is_none() && !is_same_text(&subject.identity.description, &description)
        {
            subject
                .tests
                .notes
                .push("The test file's own description was scored, not the skill's.".to_owned());
        }
        subject.identity.description = description;
        index
    }

    /// Hands out the cases of a file that is in no skill's folder, or was `given` by name.
    fn share(
        &mut self,
        file: &Labelled,
        is_given: bool,
        chosen: Option<usize>,
        is_skill: &dyn Fn(&str) -> bool,
    ) -> Result<()> {
        let (label, tests) = file;
        if let Some(index) =
            chosen.filter(|_| is_given || self.subjects.len() == 1 || tests.names_its_skills())
        {
            let is_for_another = tests
                .skill_names(false)
                .into_iter()
                .any(|name| self.position(name).is_some_and(|at| at != index));
            self.warn_of_strangers(file, !is_for_another, is_skill);
            add(&mut self.subjects[index], file, !is_for_another, is_skill);
        } else if tests.names_its_skills() {
            self.warn_of_strangers(file, false, is_skill);
            self.subjects
                .iter_mut()
                .for_each(|subject| add(subject, file, false, is_skill));
        } else if is_given {
            return Err(which_skill(&format!("{label} is")));
        } else {
            self.warnings.push(format!(
                "{label}: not run, because its cases name no `expected_skill`."
            ));
        }
        Ok(())
    }
}

fn add(
    subject: &mut Subject,
    (label, file): &Labelled,
    is_own: bool,
    is_skill: &dyn Fn(&str) -> bool,
) {
    let names = [&*subject.identity.name, &*subject.folder_name];
    subject.tests.add_file(file, label, names, is_own, is_skill);
}

/// The agent reads the skill's description, so one in a file that was not asked for stands beside it.
fn compare_drafts(subject: &mut Subject, (label, file): &Labelled) {
    if let [draft] = &file.contents.drafts[..]
        && !is_same_text(&draft.description, &subject.identity.description)
    {
        subject.alternatives.push(draft.description.clone());
        subject.tests.notes.push(format!(
            "{label} has a different description, which is shown as a comparison."
        ));
    }
}

fn is_same_text(first: &str, second: &str) -> bool {
    first.split_whitespace().eq(second.split_whitespace())
}

fn which_skill(what: &str) -> Error {
    Error::new(format!(
        "there are several skills: say with --skill NAME which one {what} for"
    ))
}

/// The descriptions that were asked for in place of the skills' own.
fn drafts(args: &Args, files: &[Labelled]) -> Vec<Draft> {
    let in_files = files
        .iter()
        .flat_map(|(_, file)| file.contents.drafts.clone());
    match args.description.clone() {
        Some(description) => vec![Draft {
            name: None,
            description,
        }],
        None => in_files.collect(),
    }
}

fn is_test_file(path: &Path) -> bool {
    let is_manifest = path.ends_with("package.json") || path.ends_with("openclaw.plugin.json");
    !path.is_dir() && !is_manifest && suite::stem(&path.to_string_lossy()).is_some()
}

/// The skill that a test file lies in, directly or one folder down.
fn skill_around(file: &Path) -> Option<PathBuf> {
    let folder = file
        .ancestors()
        .skip(1)
        .take(2)
        .find(|folder| folder.join(FILE_NAME).is_file())?;
    Some(if folder == Path::new("") {
        ".".into()
    } else {
        folder.to_owned()
    })
}

/// The test files of a folder that is not itself a skill.
fn beside_skills(folder: &Path) -> Vec<PathBuf> {
    if folder.join(FILE_NAME).exists() {
        return Vec::new();
    }
    let list = |inner: &str| {
        let entries = Tree::Disk.list(&folder.join(inner)).unwrap_or_default();
        entries
            .into_iter()
            .map(|entry| (entry.name.to_string_lossy().into_owned(), entry.kind))
            .collect()
    };
    suite::find("", list)
        .iter()
        .map(|path| folder.join(path))
        .filter(|path| path.is_file())
        .collect()
}

fn open(path: &Path) -> Result<Labelled> {
    let label = path.to_string_lossy().into_owned();
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(suite::MAX_FILE_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|cause| Error::at(&label, cause))?;
    let size = bytes.len() as u64;
    let file = TestFile::read(Rc::new(SourceFile::new(label.clone(), bytes, size)));
    let file = file.map_err(|problem| failure(&label, &problem))?;
    Ok((label, file))
}

fn failure(label: &str, problem: &Unreadable) -> Error {
    match problem.place {
        Some((_, line)) => Error::at(format_args!("{label}:{line}"), &problem.cause),
        None => Error::at(label, &problem.cause),
    }
}
