//! The types and inputs that are compared.

use arborxml::{Attribute, Name};

use crate::Case;
use crate::Step::{Indenting, Reading, Writing};
use crate::twin::twins;

twins! {
    Basket { Owner: String = "", Count: i64 = "count", Fruit: Vec<String> = "fruit" }
    Sensor { Id: u16 = "id,attr", Live: bool = ",attr", Unit: Option<String> = "unit,attr" }
    Numbers { Small: i8 = "s", Large: u64 = "l", Real: f64 = "r", Flag: bool = "f" }
    Pointers { N: Option<i64> = "n", S: Option<String> = "s", Sub: Option<Sensor> = "sub" }
    Bytes { Key: Vec<u8> = "key,attr", Body: Vec<u8> = "body" }
    Chain { Depth: i64 = "d,attr", Next: Option<Box<Chain>> = "next" }
    Menu { Label: String = "label,attr", Menus: Vec<Menu> = "menu" }
    Skipping { Secret: String = "-", Shown: String = "shown" }

    Route { From: String = "trip>from", To: String = "trip>to", Stops: Vec<String> = "trip>via>stop" }
    Apart { A: i64 = "p>a", B: i64 = "b", C: i64 = "p>c" }
    Shelf { Books: Vec<String> = ">book" }
    Perhaps { Inner: Option<i64> = "outer>inner" }
    Tagged { Tags: Vec<String> = "tags>tag,omitempty" }
    Sparse {
        K: i64 = "k,attr,omitempty", S: String = "s,omitempty", B: bool = "b,omitempty",
        F: f64 = "f,omitempty", P: Option<i64> = "p,omitempty", L: Vec<i64> = "l,omitempty",
    }

    Weight { Unit: String = "unit,attr", Amount: f64 = ",chardata" }
    Prose { Text: String = ",chardata" }
    Interleaved { Text: String = ",chardata", Em: Vec<String> = "em" }
    Script { Code: String = ",cdata" }
    Markup { Inner: String = ",innerxml" }
    Noted { Note: String = ",comment", N: i64 = "n" }

    Ticket { XMLName: Name = "ticket" name, Seat: String = "seat" }
    Unnamed { XMLName: Name = "" name, Text: String = ",chardata" }
    Pocket { Held: Option<Ticket> = "" }
    Wallet { Held: Vec<Ticket> = "" }
    Leftovers { Known: i64 = "known", Rest: Vec<Unnamed> = ",any" }
    LastLeftover { Rest: String = ",any" }
    Options { Id: String = "id,attr", Rest: Vec<Attribute> = ",any,attr" }

    Audit { By: String = "by,attr", Title: String = "title", Date: String = "meta>date" }
    Report { Base: Audit = "" flatten, Pages: i64 = "meta>pages" }
    Bound { Inner: Report = "" flatten, Cover: String = "cover" }
    Retitled { Base: Audit = "" flatten, Heading: i64 = "title" }
    Optional { Base: Option<Rival> = "" flatten, N: i64 = "n" }
    Rival { Caption: String = "title" }
    Clash { Left: Audit = "" flatten, Right: Rival = "" flatten }

    Spaced { XMLName: Name = "urn:s doc" name, Item: String = "item" }
    TwoSpaces { A: String = "urn:a v", B: String = "urn:b v" }
    SpacedPath { V: String = "urn:a outer>v" }
    SpacedAttribute { Href: String = "urn:link href,attr" }
    Language { Lang: String = "http://www.w3.org/XML/1998/namespace lang,attr" }
    Declared { Xmlns: String = "xmlns,attr", N: i64 = "n" }
}

/// Cases of one type.
macro_rules! cases {
    ($($type:ty: $($input:literal $(differs $step:ident $reason:literal)?),+;)*) => {
        vec![$($(Case::new::<$type>($input)$(.differs($step, $reason))?,)+)*]
    };
}

pub fn all() -> Vec<Case> {
    cases! {
        Basket:
            "<b><Owner>Ann</Owner><count>2</count><fruit>fig</fruit><fruit>yuzu</fruit></b>",
            "<b/>",
            "<b><fruit>1</fruit><x><fruit>no</fruit></x><fruit/></b>",
            "<b><Owner>first</Owner><Owner>last</Owner></b>",
            "<b><owner>wrong case</owner></b>",
            "<b><Owner>  a &lt; &#98; &amp; 'c' \"d\"\n</Owner></b>",
            "<b><Owner>a<![CDATA[<]]>b<!--c-->d<i>skipped</i>e</Owner></b>",
            "<b><Owner>a\r\nb\rc&#13;</Owner></b>",
            "<?xml version='1.0'?><!DOCTYPE b><!--c--><?p i?><b><count>1</count></b>",
            "<p:b xmlns:p='urn:p'><p:count>3</p:count></p:b>",
            "<b><count>1</b>",
            "<b><Owner>&nope;</Owner></b>",
            "",
            "<b/><b/>" differs Reading "ill-formed input",
            "<b><p:count>1</p:count></b>" differs Reading "ill-formed input",
            "<!DOCTYPE b [<!ENTITY e 'v'>]><b><Owner>&e;</Owner></b>" differs Reading "the DTD",
            "<?xml version='1.0' encoding='ISO-8859-1'?><b/>" differs Reading "encodings",
            "<b xmlns:x='urn:x'><count>1</count><x:count>2</x:count></b>"
                differs Reading "a plain name prefers its own namespace";
        Sensor:
            "<s id='7' Live='true' unit='K'/>",
            "<s/>",
            "<s id=' 7 ' unit=''/>",
            "<s id=''/>",
            "<s id='-1'/>",
            "<s unit='&quot;&#10;&#9;&lt;'/>",
            "<s><id>7</id></s>",
            "<s xmlns:p='urn:p' p:id='7'/>",
            "<s id='1' id='2'/>" differs Reading "ill-formed input",
            "<s unit='a\nb'/>" differs Reading "line breaks in attributes";
        Numbers:
            "<n><s>-128</s><l>18446744073709551615</l><r>-2.5</r><f>true</f></n>",
            "<n><s>\n+5\n</s><r> 1e3 </r><f> 1 </f></n>",
            "<n><s/><l/><r/><f/></n>",
            "<n><r>.5</r><f>T</f></n>",
            "<n><s>128</s></n>",
            "<n><s>0x10</s></n>",
            "<n><l>1.0</l></n>",
            "<n><r>1e999</r></n>",
            "<n><f>yes</f></n>",
            "<n><s> </s></n>" differs Reading "blank numbers",
            "<n><s>x</s><s>1</s></n>" differs Reading "repeated elements",
            "<n><r>1e21</r></n>" differs Writing "floats";
        Pointers:
            "<p/>",
            "<p><n>0</n><s/><sub id='1'/></p>",
            "<p><n/></p>" differs Reading "blank numbers",
            "<p><sub id='1'/><sub unit='K'/></p>" differs Reading "repeated elements";
        Bytes: "<b key='k'><body>é&amp;</body></b>", "<b key=''><body/></b>",
            "<b><body>1</body><body>2</body></b>" differs Reading "repeated bytes";
        Chain: "<c d='1'><next d='2'><next d='3'/></next></c>";
        Menu: "<m label='a'><menu label='b'><menu/></menu><menu label='c'/></m>";
        Skipping: "<s><Secret>x</Secret><shown>y</shown></s>";

        Route:
            "<r><trip><from>a</from><to>b</to><via><stop>c</stop><stop>d</stop></via></trip></r>",
            "<r><trip><to>b</to></trip><trip><from>a</from><via><stop>c</stop></via></trip></r>",
            "<r><from>not on the path</from></r>";
        Apart: "<a><p><a>1</a><c>3</c></p><b>2</b></a>";
        Shelf: "<s><Books><book>a</book></Books><Books><book>b</book></Books></s>", "<s/>";
        Perhaps: "<p><outer><inner>1</inner></outer></p>", "<p><outer/></p>";
        Tagged: "<t><tags><tag>a</tag></tags></t>", "<t/>" differs Writing "omitempty and parents",
            "<t><tags><tag/></tags></t>" differs Writing "omitempty and items";
        Sparse:
            "<s/>",
            "<s k='0'><s/><b>false</b><f>0</f><p>0</p></s>",
            "<s k='1'><s>x</s><b>true</b><f>0.5</f><l>1</l><l>2</l></s>";

        Weight: "<w unit='kg'> 1.5 </w>", "<w/>", "<w>heavy</w>";
        Prose: "<p> a <b>skipped</b> c&gt; </p>", "<p/>";
        Interleaved: "<p>a<em>b</em>c</p>" differs Indenting "indentation beside text";
        Script: "<s>if a &lt; b {}</s>", "<s>x]]&gt;y</s>", "<s/>";
        Markup: "<m>a <i k='v'>b</i> &amp; <!--c--><![CDATA[<]]></m>", "<m/>";
        Noted: "<n><!-- a --><n>1<!--inner--></n><!--b--></n>", "<n><n>1</n></n>";

        Ticket: "<ticket><seat>4</seat></ticket>", "<other/>";
        Unnamed: "<anything>t</anything>", "<p:x xmlns:p='urn:p'/>";
        Pocket: "<p><ticket><seat>1</seat></ticket><Held/></p>";
        Wallet: "<w><ticket/><ticket/></w>" differs Reading "an untagged list";
        Leftovers: "<l><a>1</a><known>2</known><b xmlns='urn:b'>3</b></l>", "<l/>";
        LastLeftover: "<l><a>1</a><b>2</b></l>";
        Options: "<o a='1' id='x' b='2'/>",
            "<o xmlns:p='urn:p' p:a='1'/>" differs Reading "declarations are not attributes";

        Report: "<r by='me'><title>t</title><meta><date>d</date><pages>3</pages></meta></r>";
        Bound: "<b by='me'><cover>c</cover><meta><pages>3</pages></meta></b>";
        Retitled: "<r><title>5</title><meta><date>d</date></meta></r>";
        Optional: "<m><title>t</title><n>1</n></m>", "<m><n>1</n></m>";
        Clash: "<c/>";

        Spaced:
            "<doc xmlns='urn:s'><item>i</item></doc>",
            "<s:doc xmlns:s='urn:s'><item>i</item></s:doc>",
            "<doc/>",
            "<doc xmlns='urn:other'/>";
        TwoSpaces: "<t><v xmlns='urn:b'>2</v><v xmlns='urn:a'>1</v><v>0</v></t>";
        SpacedPath: "<s><outer xmlns='urn:a'><v>1</v></outer></s>";
        SpacedAttribute: "<s xmlns:l='urn:link' l:href='h' href='no'/>";
        Language: "<l xml:lang='nb'/>";
        Declared: "<d xmlns='urn:d'><n>1</n></d>";
    }
}
