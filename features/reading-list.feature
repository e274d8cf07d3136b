Feature: Keeping a reading list

  Background:
    Given Ann has joined the club
    And Ann adds "Emma" to her list

  Scenario: Adding a book
    When I fill in "Title" with "Dune"
    And I select "Finished" from "Shelf"
    And I press "Add"
    Then I should see '"Dune" was added.'
    And the "Books" table should be:
      | Title | Shelf    |
      | Emma  | To read  |
      | Dune  | Finished |

  Scenario: Removing a book
    When I follow "Remove" in the "Emma" row
    Then I should see "The book was removed."
    But I should not see "Emma"

  Scenario: Taking the list away
    When I follow "Export"
    Then I should download a file named "reading-list.csv"
    And the response should contain "Emma"
