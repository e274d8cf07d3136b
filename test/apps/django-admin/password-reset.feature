Feature: Resetting a forgotten password

  Background:
    Given I visit "/admin/"
    And I follow "Forgotten your password or username?"

  Scenario Outline: A librarian chooses a new password
    When I submit the form with:
      | Email address | <name>@example.test |
    Then "<name>@example.test" should receive 1 email
    When I open the email to "<name>@example.test"
    Then the email should be from "library@example.test"
    And I should see "forgotten: <name>"
    When I follow the link in the email
    And I submit the form with:
      | New password     | remembered-now-2 |
      | Confirm password | remembered-now-3 |
    Then the "Confirm password" field should have the error "didn’t match"
    But the "New password" field should not have an error
    When I submit the form with:
      | New password     | remembered-now-2 |
      | Confirm password | remembered-now-2 |
    Then I should see the heading "Password reset complete"
    When I visit "/admin/"
    And I submit the form with:
      | Username | <name>           |
      | Password | remembered-now-2 |
    Then I should see the heading "Site administration"

    Examples:
      | name |
      | kim  |
      | lou  |

  Scenario: A stranger gets no email
    When I submit the form with:
      | Email address | nobody@example.test |
    Then I should see the heading "Password reset sent"
    But "nobody@example.test" should receive no email

  Scenario: Each of a book's mistakes is shown at its own field
    Given I visit "/admin/"
    And I submit the form with:
      | Username | admin           |
      | Password | correct-horse-9 |
    When I visit "/admin/library/book/add/"
    And I submit the form with:
      | Title        | Salt Roads  |
      | Published on | last spring |
    Then the "Title" field should have the error "already exists"
    And the "Author" field should have the error "This field is required."
    And the "Published on" field should have the error "Enter a valid date."
    But the "Genres" field should not have an error
    And the "Summary" field should not have an error
