import pytest
from django.urls import reverse

from calculators.models import Study
from catalog.models import Location
from tests.definitions.worksheets import example

pytestmark = pytest.mark.usefixtures("starter")


def saved(name, **changes):
    return Study.objects.store(example(name, **changes))


def decide(client, **links):
    response = client.get(reverse("decision"), links)
    assert response.status_code == 200
    return response


def answers(response):
    return [half["answer"].replace("\u00a0", " ") for half in response.context["findings"]]


def options(*figures):
    return [
        {"name": name, "costs": [{"amount": cost}], "benefits": [{"amount": benefit}]}
        for name, cost, benefit in figures
    ]


def test_two_saved_studies_give_both_findings_from_their_stored_figures(client):
    cost, benefit = saved("pv-vs-generator"), saved("bcr")
    Location.objects.all().delete()
    response = decide(
        client, cost=f"https://solar.example{cost.get_absolute_url()}?x=1", benefit=benefit.token
    )
    saving = cost.result["generator"]["life_cycle_cost"] - cost.result["pv"]["life_cycle_cost"]
    cheapest, best = answers(response)
    assert cheapest.startswith("The most cost-effective option is solar.")
    assert f"₦{saving / 1e6:.0f}m (93 %) less than a diesel generator" in cheapest
    # (42.655 − 11.522) − (6.72951 − 15.978) billion.
    assert best == (
        "The most beneficial option is Trina Solar, with a benefit-cost ratio of 3.70 against 0.42 for "
        "Generac. It gains ₦40.4bn more."
    )
    pdf = client.get(reverse("decision-report"), {"cost": cost.token, "benefit": benefit.token})
    assert pdf.content.startswith(b"%PDF")


def test_a_hybrid_study_is_a_cost_comparison_and_keeps_its_warning(client):
    response = decide(client, cost=saved("hybrid-lcc").token)
    (answer,) = answers(response)
    assert "is a hybrid with" in answer
    assert "less than solar alone" in answer
    assert "Its generator then runs" in response.text
    assert "Download PDF" not in response.text


@pytest.mark.parametrize(
    ("figures", "exclusive", "words"),
    [
        ([("A", 100, 50), ("B", 100, 80)], False, "No option gains more than it costs. The nearest is B"),
        ([("A", 100, 150)], False, "A, the only option, is beneficial"),
        (
            [("A", 100, 300), ("B", 300, 600)],
            False,
            "is A, with a benefit-cost ratio of 3.00 against 2.00 for B. It gains ₦100 less",
        ),
        (
            [("A", 100, 300), ("B", 300, 600)],
            True,
            "is B, with a benefit-cost ratio of 2.00 against 3.00 for A. It gains ₦100 more",
        ),
    ],
)
def test_the_most_beneficial(client, figures, exclusive, words):
    study = saved("bcr", options=options(*figures), exclusive=exclusive)
    assert words in answers(decide(client, benefit=study.token))[0]


def test_an_options_name_stays_text(client):
    study = saved("bcr", options=options(("<b>A</b>", 1, 2)))
    assert "<b>A</b>" not in decide(client, benefit=study.token).text


def test_a_wrong_link_is_met_at_its_field_and_kept(client):
    benefit = saved("bcr").token
    for link, words in (
        (benefit, "Give one from"),
        ("x" * 22, "No saved study"),
        ("not a link", "No saved study"),
    ):
        response = decide(client, cost=link, benefit=benefit)
        assert words in response.context["halves"][0]["error"]
        assert f'value="{link}"' in response.text
        assert len(answers(response)) == 1
    assert client.get(reverse("decision-report"), {"benefit": benefit}).status_code == 302


def test_the_example_and_what_happens_without_its_town(client):
    assert len(answers(decide(client, cost="example", benefit="example"))) == 2
    Location.objects.filter(name="Nsukka").delete()
    assert "no longer fits" in decide(client, cost="example").context["halves"][0]["error"]


def test_studies_brought_one_after_the_other_meet_in_one_browser_only(client):
    cost, benefit = saved("pv-vs-generator").token, saved("bcr").token
    assert client.get(reverse("decide", args=[cost])).url == f"/decision/?cost={cost}"
    assert client.get(reverse("decide", args=[benefit])).url == f"/decision/?cost={cost}&benefit={benefit}"
    assert type(client)().get(reverse("decide", args=[benefit])).url == f"/decision/?benefit={benefit}"


def test_other_studies_unknown_tokens_and_posts_are_refused(client):
    assert client.get(reverse("decide", args=[saved("energy-sizing").token])).status_code == 404
    assert client.get(reverse("decide", args=["unknown"])).status_code == 404
    assert client.post(reverse("decision")).status_code == 405
