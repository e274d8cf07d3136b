Feature: Signing in and out

  Background:
    Given Ann has joined the club
    And I press "Sign out"

  Scenario: A member signs in again
    When I sign in as ann
    Then I should see "Welcome back, Ann!"

  Scenario: A wrong password is refused
    When I follow "Sign in"
    And I submit the form with:
      | Email    | ann@example.com           |
      | Password | close-the-book            |
    Then I should see "Wrong email or password."

  Scenario: The reading list is for members only
    Given I do not follow redirects
    When I visit "my reading list"
    Then I should be redirected to "/sign-in"
    When I follow the redirect
    Then I should see "Please sign in first."

  Scenario: A forged form is refused
    When I follow "Sign in"
    And I set the hidden field "_csrf" to "forged"
    And I submit
    Then I should see "This form has expired"
    And the response status should be 403
