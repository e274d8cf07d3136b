Feature: The Django admin on fresh data

  Scenario Outline: The same group is added
    Given the database has these "auth_group":
      | name    |
      | Readers |
    And I visit "/admin/auth/group/add/"
    And I submit the form with:
      | Username | admin           |
      | Password | correct-horse-9 |
    When I fill in "Name" with "Editors"
    And I press "Save and continue editing"
    Then I should see "was added successfully"
    And I should be on "/admin/auth/group/2/change/"
    And the database should have 2 "auth_group"
    And the database should have these "django_admin_log":
      | id | object_repr |
      | 1  | Editors     |

    Examples:
      | n |
      | 1 |
      | 2 |
      | 3 |
      | 4 |
      | 5 |
      | 6 |
