Feature: Each member has a list of their own
  These steps are the club's own. They are a few lines each, on a subclass of the World,
  in support/club-world.js.

  Scenario: One member's changes leave another's list alone
    Given Ann has joined the club
    And Ben has joined the club
    When Ann adds "Dune" to her list
    And Ben adds "Dune" to his list
    And Ben adds "Emma" to his list
    And Ben removes "Dune" from his list
    Then Ann has only these books:
      | Dune |
    And Ben has only these books:
      | Emma |
