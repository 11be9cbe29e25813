//! Cuts a stream into batches of sections, has threads work on them, and joins the results in order.

use std::io::Read;
use std::ops::ControlFlow;

use arborxml_dom::__private::{Section, SectionText, Sections, WarningInternals, in_order};
use arborxml_dom::{Error, Node, Reader, Result, Variables, Warning};

use super::Conversion;
use crate::cell::Places;
use crate::chosen::{Chooser, Chosen, variables};
use crate::loss::{Loss, Losses};

/// What converting one input has shown.
///
/// ```
/// use arborxml::{QueryOptions, Reader, convert::Conversion};
///
/// let conversion = Conversion::of_records("//e", &QueryOptions::new())?;
/// let mut reader = Reader::new("<r xmlns:p='u'><p:e/></r>".as_bytes());
/// let layout = conversion.blank_layout();
/// let report = conversion.layout(layout)?.write_json_lines(&mut reader, "r.xml", std::io::sink())?;
/// assert_eq!((report.records(), report.near_miss()), (0, Some("p:e")));
/// # Ok::<(), arborxml::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Report {
    records: u64,
    pub(crate) warnings: Vec<Warning>,
    near_miss: Option<String>,
}

impl Report {
    pub(super) fn of_losses(losses: &Losses) -> Self {
        Self { warnings: losses.warnings().to_vec(), ..Self::default() }
    }

    /// How many records there were.
    pub fn records(&self) -> u64 {
        self.records
    }

    /// What the reader forgave, and what the result lost. Each is reported at its first place.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// If there were no records: an element that the path would match but for its prefix.
    pub fn near_miss(&self) -> Option<&str> {
        self.near_miss.as_deref().filter(|_| self.records == 0)
    }
}

/// A section, and the records in it.
pub(crate) struct Part<'s> {
    pub section: &'s Section,
    pub records: Vec<Node<'s>>,
}

/// What a thread notes while it works on a batch.
#[derive(Default)]
pub(crate) struct Notes {
    pub losses: Losses,
    /// What parsing has forgiven.
    slips: Losses,
    chooser: Chooser,
    records: u64,
    near_miss: Option<String>,
}

impl Notes {
    pub fn chosen_values(
        &mut self,
        chosen: &Chosen,
        record: Node<'_>,
        file: &str,
    ) -> Result<&[Places]> {
        self.chooser.values(chosen, record, Some(file), &mut self.losses)
    }

    fn include(&mut self, later: Self) {
        self.losses.include(&later.losses);
        self.slips.include(&later.slips);
        self.records += later.records;
        self.near_miss = self.near_miss.take().or(later.near_miss);
        match (&mut self.chooser.unmatched, later.chooser.unmatched) {
            (Some(ours), Some(theirs)) => {
                for (warning, _) in ours.iter_mut().zip(theirs).filter(|pair| pair.1.is_none()) {
                    *warning = None;
                }
            }
            (ours @ None, theirs) => *ours = theirs,
            (Some(_), None) => {}
        }
    }

    fn into_report(self, from_reader: &[Warning]) -> Report {
        let mut slips = [from_reader, self.slips.warnings()].concat();
        slips.sort_by_key(Warning::position);
        let mut all = Losses::default();
        all.add_warnings(&slips);
        let mut warnings = [all.warnings(), self.losses.warnings()].concat();
        warnings.extend(self.chooser.unmatched.into_iter().flatten().flatten().map(Warning::new));
        Report { records: self.records, warnings, near_miss: self.near_miss }
    }
}

/// What became of one batch.
struct Outcome<Done> {
    done: Done,
    notes: Notes,
    /// That of the first section which is ill-formed. `done` is about those before it.
    fault: Option<Error>,
}

impl Conversion {
    /// Gives each batch to `work` on any thread, and the results to `take` in order on this one.
    pub(crate) fn run<R: Read + Send, Done: Send>(
        &self,
        reader: &mut Reader<R>,
        file: &str,
        work: impl Fn(&[Part<'_>], &mut Notes) -> Result<Done> + Sync,
        mut take: impl FnMut(Done) -> Result<()>,
    ) -> Result<Report> {
        let mut sections = Sections::new(reader, self.path.as_ref())?;
        let mut all = Notes::default();
        let mut join = |outcome: Result<Outcome<Done>>| {
            let Outcome { done, notes, fault } = outcome?;
            all.include(notes);
            take(done)?;
            fault.map_or(Ok(()), Err)
        };
        let flow = in_order(
            &mut sections,
            |batch| self.work_on(batch?, file, &work),
            |outcome| join(outcome).map_or_else(ControlFlow::Break, ControlFlow::Continue),
        );
        if let ControlFlow::Break(error) = flow {
            return Err(error);
        }
        all.near_miss = all.near_miss.or(sections.near_miss().map(String::from));
        Ok(all.into_report(reader.warnings()))
    }

    fn work_on<Done>(
        &self,
        batch: Vec<SectionText>,
        file: &str,
        work: &impl Fn(&[Part<'_>], &mut Notes) -> Result<Done>,
    ) -> Result<Outcome<Done>> {
        let mut fault = None;
        let parse = |text: SectionText| text.parse().map_err(|error| fault = Some(error)).ok();
        let sections: Vec<_> = batch.into_iter().map_while(parse).collect();
        let mut notes = Notes::default();
        let mut parts = Vec::with_capacity(sections.len());
        for section in &sections {
            notes.slips.add_warnings(section.warnings());
            parts.push(Part { section, records: self.records_in(section, file, &mut notes)? });
        }
        let done = work(&parts, &mut notes)?;
        Ok(Outcome { done, notes, fault })
    }

    fn records_in<'s>(
        &self,
        section: &'s Section,
        file: &str,
        notes: &mut Notes,
    ) -> Result<Vec<Node<'s>>> {
        let Some(path) = &self.path else { return Ok(Vec::new()) };
        let variables =
            path.filter().map_or_else(Variables::new, |filter| variables(filter, Some(file)));
        let found = path.find(section.root(), &variables)?;
        // In linked tables it is a row in any case.
        if let Some(nested) = found.nested.filter(|_| !self.as_tables) {
            notes.losses.note(Loss::Nested, nested);
        }
        if notes.near_miss.is_none() {
            notes.near_miss = found.near_miss.map(|element| element.qualified_name().to_owned());
        }
        notes.records += found.records.len() as u64;
        Ok(found.records)
    }
}
