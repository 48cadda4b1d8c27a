use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};
use umbral::{
    analysis::series::SeriesId,
    scenario::{Link, ModelSource, Pin, Setup, catalogue},
    text::Language,
};

use crate::support::overrides;

fn packed(json: &str) -> String {
    format!("#scenario=1.{}", URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec_zlib(json.as_bytes(), 6)))
}

fn unpacked(link: &Link) -> serde_json::Value {
    let bytes = URL_SAFE_NO_PAD.decode(link.fragment().strip_prefix("scenario=1.").unwrap()).unwrap();
    serde_json::from_slice(&miniz_oxide::inflate::decompress_to_vec_zlib(&bytes).unwrap()).unwrap()
}

fn rich_link() -> Link {
    let mut link =
        Link::read("#model=siri&beta=0.30000000000000004&to=50&log=1&plot=I,new:I&plane=I,R&lang=es&embed=1").unwrap();
    let typed = Setup::new(ModelSource::Text("title: <b>Año</b> & \"más\"\nX' = -X".into()));
    link.scenario.pinned.push(Pin { setup: typed, label: None });
    link.scenario.phase.starts.push([0.25, 1e-300]);
    link.scenario.chart.window = Some([1.0, 2.0]);
    link
}

#[test]
fn a_link_written_by_hand_opens() {
    let link =
        Link::read("https://example.org/umbral/#model=siri&%CE%B2=0,2&I(0)=1/50&lang=es&embed=1&plot=I").unwrap();
    assert_eq!(link.scenario.setup.values, overrides(&[("beta", 0.2), ("I(0)", 0.02)]));
    assert_eq!(link.scenario.chart.series, Some(vec![SeriesId::value("I")]));
    assert_eq!((link.language, link.embed), (Some(Language::Spanish), true));
    assert_eq!(Link::read("#"), Ok(Link::default()));
}

#[test]
fn a_link_carries_everything_exactly() {
    assert_eq!(Link::read(&rich_link().fragment()), Ok(rich_link()));
}

#[test]
fn settings_can_be_added_to_a_packed_link() {
    let link = Link::read(&format!("{}&N=1000", Link::read("#model=siqr-covid&beta=0.2").unwrap().fragment())).unwrap();
    let setup = link.scenario.setup;
    assert_eq!(setup.parse().unwrap().values(&setup.values).unwrap().initial()[0], 989.0);
}

#[test]
fn a_link_states_every_value() {
    let stated = &unpacked(&Link::read("#model=sir").unwrap())["run"]["values"];
    let wanted = serde_json::json!({"beta": 0.004, "gamma": 0.1, "S(0)": 100.0, "I(0)": 1.0, "R(0)": 0.0, "t.start": 0.0, "t.end": 100.0});
    assert_eq!(*stated, wanted);
    // As if the catalogue's defaults had changed since the link was made.
    let old = Link::read(&packed(r#"{"run":{"model":{"name":"siqr-covid"},"values":{"beta":0.5,"S(0)":7}}}"#)).unwrap();
    assert_eq!(old.scenario.setup.values, overrides(&[("beta", 0.5), ("S(0)", 7.0)]));
}

#[test]
fn a_link_cut_anywhere_in_its_scenario_is_refused() {
    let fragment = Link { language: None, embed: false, ..rich_link() }.fragment();
    for length in 1..fragment.len() {
        assert!(Link::read(&fragment[..length]).is_err(), "cut at {length}");
    }
}

#[test]
fn a_link_with_one_character_changed_never_opens_another_scenario() {
    let fragment = rich_link().fragment();
    for index in 0..fragment.find('&').unwrap() {
        let mut changed = fragment.clone();
        changed.replace_range(index..=index, if fragment[index..].starts_with('A') { "B" } else { "A" });
        assert!(Link::read(&changed).map_or(true, |link| link == rich_link()), "changed at {index}");
    }
}

#[test]
fn each_fault_of_a_link_is_named() {
    let cases = [
        ("#model=siry".to_owned(), "catalogue-misspelt"),
        ("#model=sir&betta=1".to_owned(), "input-misspelt"),
        ("#model=sir&beta=high".to_owned(), "value-unreadable"),
        ("#model=sir&beta".to_owned(), "link-damaged"),
        ("#model=sir&lang=xx".to_owned(), "link-bad-setting"),
        ("#model=sir&plot=Z".to_owned(), "series-unknown"),
        ("#beta=0.2".to_owned(), "link-needs-model"),
        ("#scenario=2.AAAA".to_owned(), "link-from-later-release"),
        (packed(r#"{"run":{"model":{"name":"sir"}},"hologram":true}"#), "link-from-later-release"),
        (packed(r#"{"run":{"model":{"text":"X' = k"}}}"#), "model-has-error"),
        (packed(&" ".repeat(3_000_000)), "limit-link"),
    ];
    for (address, key) in cases {
        assert_eq!(Link::read(&address).unwrap_err().key, key, "{address:.60}");
    }
}

#[test]
fn every_catalogue_scenario_survives_a_link() {
    for (name, _) in catalogue::all() {
        let mut link = Link::read(&format!("#model={name}")).unwrap();
        let model = link.scenario.setup.parse().unwrap();
        for preset in &model.presentation.presets {
            link.scenario.apply(&model, preset).unwrap();
            assert_eq!(link.scenario.pinned.len(), preset.overlays.len());
            assert_eq!(Link::read(&link.fragment()).as_ref(), Ok(&link), "{name}");
        }
    }
}

/// Packed by Python's zlib. Links like it are in people's course pages, so this text must never be changed.
#[test]
fn a_link_of_version_one_opens_whole() {
    let link = "#scenario=1.\
        eNplj0FOw0AMRa9S_Q0gDZVbUakaiRVssmYZZeE2how0nVQzE5IqypE4BRfD0wqxYGd_fz9_z4hDgJ1x6lvxpQh8ElgkF7EYfLIf\
        JBX9IJlhaU20M6ju6QF2a5DXElrYPS1qPnYcc_Emia5s1ahgEGS0FRoD33_A5jiIQTp7l3-b0YW2H9W-IfNEjZLOHScpJJ5unDfl\
        XBkp640i1XsyW2qav_UZk-pkNkSqXq71TnGF50IQzVnP__7NMmkQVHer59VjheL2fLjNWnnnwZfxqxz5gpKbg0udKi_8_dWy-pvl\
        B_EyZEQ&lang=es&embed=1";
    let Link { scenario, language, embed, .. } = Link::read(link).unwrap();
    assert_eq!((language, embed), (Some(Language::Spanish), true));
    assert_eq!(scenario.setup.model, ModelSource::Catalogue("sir".to_owned()));
    assert_eq!(scenario.setup.values, overrides(&[("beta", 0.005), ("I(0)", 2.0), ("t.end", 80.0)]));
    let (chart, phase, pin) = (scenario.chart, scenario.phase, &scenario.pinned[0]);
    assert_eq!(chart.series.unwrap().iter().map(SeriesId::heading).collect::<Vec<_>>(), ["I", "new_I"]);
    assert_eq!((chart.log, chart.split, chart.window), (true, true, Some([10.0, 40.0])));
    assert_eq!((phase.axes, phase.starts), (Some(["S", "I"].map(SeriesId::value)), vec![[80.0, 20.0]]));
    assert_eq!(phase.window.map(|window| [window.x, window.y]), Some([[0.0, 100.0], [0.0, 50.0]]));
    assert_eq!(pin.setup.model, ModelSource::Text("I' = -I".to_owned()));
    assert_eq!(pin.label.as_ref().unwrap().get(Language::Spanish), "Caída");
}

#[test]
fn the_view_and_its_choices_travel_in_a_link() {
    let link = Link::read("#model=siri&view=stability&equilibrium=1&lyapunov=typed&candidate=(I-I*)^2").unwrap();
    let options = Link::read(&link.fragment()).unwrap().scenario.options;
    assert_eq!((options.view(), options.index("equilibrium")), (umbral::scenario::View::Stability, Some(0)));
    assert_eq!(options.get("candidate"), Some("(I-I*)^2"));
    for wrong in ["view=stable", "equilibrium=0", "lyapunov=cubic"] {
        assert_eq!(Link::read(&format!("#model=siri&{wrong}")).unwrap_err().key, "link-bad-setting");
    }
}

#[test]
fn a_catalogue_model_with_changed_values_has_a_short_link() {
    for (name, source) in umbral::scenario::catalogue::all() {
        let model = umbral::lang::parse(source).unwrap();
        let changes: String = model.parameters().iter().take(3).map(|input| format!("&{}=0.1374", input.key)).collect();
        let link = Link::read(&format!("model={name}{changes}&to=77&lang=es")).unwrap();
        let address = format!("https://example.github.io/umbral/#{}", link.fragment());
        assert!(address.len() < 400, "{name}: {}", address.len());
    }
}

#[test]
fn the_settings_of_an_embed_travel_beside_its_scenario() {
    let link =
        Link::read("text=k%3D2%0AX'%3D-k*X&embed=1&embed-sliders=k,X&embed-caption=A%20%26%20%C3%B1%23").unwrap();
    assert_eq!(link.extras.get("embed-sliders"), Some("k,X(0)"));
    assert_eq!(link.extras.get("embed-caption"), Some("A & ñ#"));
    assert_eq!(Link::read(&link.fragment()).unwrap(), link);
    assert_eq!(Link::read("model=sir&embed-sliders=bta").unwrap_err().key, "input-misspelt");
    assert_eq!(Link::read("model=sir&embed-theme=pink").unwrap_err().key, "link-bad-setting");
}
