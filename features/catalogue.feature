Feature: Finding books in the catalogue

  Background:
    Given Ann has joined the club
    And I follow "Catalogue"

  Scenario: Every book is listed
    Then I should see:
      | Dracula     |
      | Middlemarch |

  @javascript
  Scenario: The list narrows as I type
    When I type "du" into "Search"
    Then the "Books" table should be:
      | Title     |
      | Dubliners |
      | Dune      |

  Scenario: The list narrows to what I search for
    When I fill in "Search" with "m"
    Then the "Books" table should be:
      | Title       |
      | Emma        |
      | Middlemarch |

  Scenario: Adding a book without leaving the page
    When I press "Add" in the "Emma" row
    Then I should see "On your list" in the "Emma" row
    And I should be on "/catalogue"
    And Ann has only these books:
      | Emma |
