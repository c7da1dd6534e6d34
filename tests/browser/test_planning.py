from playwright.sync_api import expect


def test_from_a_result_to_a_plan_that_allows_for_loss(visitor):
    visitor.open("cc?a=40&b=30&c=40&d=60")
    visitor.click("Plan a study like this")
    expect(visitor.field("Share of controls exposed")).to_have_value("40%")
    visitor.type("Controls per case", "1:1")
    # OpenEpi's documentation has 133 a group for an odds ratio of 2.
    visitor.gets("266")
    visitor.type("Non-response", "20")
    visitor.sees("“20” is read as 20%", "to recruit 334 subjects")
    visitor.gets("334")
    visitor.choose("What are you planning?", "A survey of prevalence")
    visitor.type("Population, if small", "1 000 000")
    visitor.gets("384")
    visitor.open("plan?design=rates&r1=0.01&irr=0.3&power=0.9")
    visitor.gets("5,576")
