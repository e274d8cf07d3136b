Feature: Redmine on fresh data

  Scenario Outline: The same account is registered, and the same project is made
    Given I visit "/account/register"
    When I submit the form for "user" with:
      | login                 | ann              |
      | password              | correct-horse-9  |
      | password_confirmation | correct-horse-9  |
      | firstname             | Ann              |
      | lastname              | Reader           |
      | mail                  | ann@example.test |
    Then I should see "Account was successfully created"
    And "ann@example.test" should receive 1 email
    When I submit the form with:
      | Login    | admin           |
      | Password | correct-horse-9 |
    And I visit "/projects/new"
    And I fill in "project_name" with "Shop"
    And I fill in "project_identifier" with "shop"
    And I press "Create"
    Then I should see "Successful creation."
    And the database should have these "projects":
      | id | identifier | is_public |
      | 1  | shop       | yes       |

    Examples:
      | n |
      | 1 |
      | 2 |
      | 3 |
      | 4 |
      | 5 |
      | 6 |
