Feature: Joining the club

  Scenario: A reader signs up
    Given I visit "/"
    When I follow "Sign up"
    And I submit the form with:
      | Name                    | Ann                       |
      | Email                   | ann@example.com           |
      | Password                | turn-the-page             |
      | I accept the club rules | yes                       |
    Then I should be on "my reading list"
    And I should see "Welcome, Ann!" within "the notice"

  Scenario: Mistakes are explained, and what was typed is kept
    Given I visit "the sign-up page"
    When I submit the form for "member" with:
      | name     | Ann   |
      | password | tiny7 |
    Then I should see:
      | Choose a password of 8 characters or more. |
      | Accept the club rules.                     |
    And the "Name" field should contain "Ann"
    But I should not see a link "Profile" within "the menu"

  Scenario: The reminder goes once the rules are accepted
    Given I visit "the sign-up page"
    And I should see "Members must accept the rules."
    When I check "I accept..."
    Then I should not see "Members must accept the rules."
